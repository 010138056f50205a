package dev.dreamdisk.hfsl.schedule;

import dev.dreamdisk.hfsl.schedule.PendingDieWork.Booking;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.model.device.Geometry;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The dies, buses, PCM channels, write cache and host link, and when each step ends on them. A block is striped over its
 * channel's dies, and then over their planes.
 */
final class Hardware {
    private final Geometry geometry;
    private final Counters counters;
    private final int diesPerChannel;
    private final int planes;
    private final Die[] dies;
    private final Calendar[] pcm;
    private final Calendar[] buses;
    private final Calendar link;
    private final WriteCache cache;
    private final CacheWaiters room = new CacheWaiters();
    private final double busSecondsPerByte;
    private final double linkSecondsPerByte;
    private final double requestSeconds;
    private final boolean suspends;
    private final double suspendSeconds;

    /** No step can ask for an earlier time. */
    private double present;

    Hardware(DriveSpec spec, Counters counters) {
        Settings settings = spec.settings();
        geometry = spec.geometry();
        this.counters = counters;
        diesPerChannel = settings.whole(Setting.DIES);
        planes = settings.whole(Setting.PLANES);
        cache = new WriteCache(settings.bytes(Setting.WRITE_CACHE));
        suspends = settings.isOn(Setting.SUSPEND);
        link = Calendar.outOfOrder(this::present);
        buses = new Calendar[geometry.channels()];
        Arrays.setAll(buses, channel -> Calendar.outOfOrder(this::present));
        dies = new Die[buses.length * diesPerChannel];
        // The papers' controller has one die on a channel, and a queue that keeps its order.
        Arrays.setAll(
                dies,
                die -> new Die(
                        diesPerChannel == 1 ? Calendar.inOrder() : Calendar.outOfOrder(this::present),
                        buses[die / diesPerChannel],
                        planes,
                        new PendingDieWork(suspends || cache.exists())));
        pcm = new Calendar[geometry.pcmChannels()];
        Arrays.setAll(pcm, channel -> Calendar.inOrder());
        busSecondsPerByte = secondsPerByte(settings.number(Setting.BUS_MB_S));
        linkSecondsPerByte = secondsPerByte(settings.number(Setting.HOST_MB_S));
        requestSeconds = settings.number(Setting.REQUEST_US) * 1e-6;
        suspendSeconds = settings.number(Setting.SUSPEND_US) * 1e-6;
    }

    WriteCache cache() {
        return cache;
    }

    CacheWaiters room() {
        return room;
    }

    double present() {
        return present;
    }

    /** Promises that no later step asks for a time before this one. */
    void advanceTo(double seconds) {
        present = seconds > present ? seconds : present;
    }

    /** Brings a request and so many bytes over the link. */
    void receive(TimedRequest job, long bytes) {
        job.ready = overLink(job.ready, requestSeconds + (double) bytes * linkSecondsPerByte);
        job.completion = Math.max(job.completion, job.ready);
    }

    /** A command starts no earlier than {@code dispatched}. */
    void run(TimedStep step, double dispatched) {
        TimedRequest job = step.job;
        double earliest = job.ready > dispatched ? job.ready : dispatched;
        double afterRead = Math.max(earliest, step.background ? job.lastBackgroundRead : job.lastRead);
        double end = switch (step.op) {
            case SENSE, SEND -> noteRead(step, read(step, earliest));
            case LOOK_UP -> holdBack(job, read(step, earliest));
            case PROGRAM -> program(step, afterRead);
            case ERASE -> erase(step, afterRead);
            case PCM_READ -> noteRead(step, inPcm(step, job.ready));
            case PCM_WRITE -> inPcm(step, afterRead);
            case ADMIT -> admit(step);
            case DRAIN -> drain(step);
            case END -> overLink(job.completion, (double) step.bytes * linkSecondsPerByte);
        };
        if (step.awaited && end > job.completion) {
            job.completion = end;
        }
    }

    /** When the dies have done all that they were given. */
    double end() {
        double end = 0;
        for (Die die : dies) {
            end = Math.max(end, die.end());
        }
        return end;
    }

    /** Whether every part has done all that it was given by this time. */
    boolean isIdleAt(double time) {
        return cache.lastPrograms().stream().allMatch(program -> program.end() <= time)
                && end() <= time
                && Stream.concat(Stream.of(buses), Stream.of(pcm)).allMatch(part -> part.end() <= time);
    }

    /** How many gaps the link and the buses hold in memory. */
    int gapCount() {
        return link.gapCount() + Stream.of(buses).mapToInt(Calendar::gapCount).sum();
    }

    void reset() {
        present = 0;
        Stream.of(dies).forEach(Die::reset);
        Stream.of(pcm).forEach(Calendar::clear);
        link.clear();
        cache.reset();
    }

    private double read(TimedStep step, double earliest) {
        Die die = dieOf(step.target);
        double transfer = overBus(step);
        int stripe = step.target % geometry.wordlinesPerBlock() / diesPerChannel;
        long row = (long) geometry.blockOf(step.target) << Integer.SIZE | stripe / planes;
        if (step.op == TimedStep.Op.SEND || (planes > 1 && die.joinSense(earliest, step.page, row, stripe % planes))) {
            return die.send(earliest, transfer);
        }
        busy(step.target, step.seconds);
        double end = suspends && !step.background
                ? die.readUrgently(earliest, step.seconds, transfer, suspendSeconds)
                : die.read(earliest, step.seconds, transfer);
        die.offerSense(step.page, row, stripe % planes, step.seconds);
        return end;
    }

    private double program(TimedStep step, double earliest) {
        Die die = dieOf(step.target);
        boolean oneBit = geometry.isInCache(step.target);
        if (!die.canJoinProgram(earliest, step.seconds, oneBit)) {
            busy(step.target, step.seconds);
        }
        Booking program = die.program(earliest, overBus(step), step.seconds, oneBit);
        follow(step, die, program);
        if (step.cachedBytes > 0) {
            WriteCache.Release release = new WriteCache.Release(program, step.cachedBytes);
            cache.release(die, release);
            if (suspends) {
                room.add(release);
            }
        }
        return await(step, program);
    }

    private double erase(TimedStep step, double earliest) {
        Die die = dieOf(step.target);
        Booking erase = die.erase(earliest, busy(step.target, step.seconds));
        follow(step, die, erase);
        return await(step, erase);
    }

    private double admit(TimedStep step) {
        double in = holdBack(step.job, cache.admit(step.job.ready, (int) step.bytes));
        if (suspends && step.awaited) {
            room.await(step.job, cache.bytesToLeave());
        }
        return in;
    }

    private double drain(TimedStep step) {
        double end = 0;
        for (Booking program : cache.lastPrograms()) {
            end = Math.max(end, await(step, program));
        }
        return end;
    }

    /** Work that neither a request nor a cache waits for can pile up without bound, and nobody asks for its end. */
    private void follow(TimedStep step, Die die, Booking booking) {
        if (suspends && (step.awaited || cache.exists())) {
            die.follow(booking, present);
        }
    }

    private double await(TimedStep step, Booking booking) {
        if (suspends && step.awaited && booking.end() > present) {
            step.job.movingEnds.add(booking::end);
        }
        return booking.end();
    }

    private double inPcm(TimedStep step, double earliest) {
        counters.addBusy(geometry.channels() + step.target, step.seconds);
        return pcm[step.target].reserve(earliest, step.seconds) + step.seconds;
    }

    private double overLink(double earliest, double seconds) {
        counters.addLinkBusy(seconds);
        return link.reserve(earliest, seconds) + seconds;
    }

    private double overBus(TimedStep step) {
        double seconds = (double) step.bytes * busSecondsPerByte;
        if (seconds > 0) {
            counters.addBusBusy(busy(step.target, seconds));
        }
        return seconds;
    }

    private double busy(int wordline, double seconds) {
        counters.addBusy(geometry.channelOf(wordline), seconds / diesPerChannel);
        return seconds;
    }

    /** Blocks start on different dies, so that their erases are spread. */
    private Die dieOf(int wordline) {
        int block = geometry.blockOf(wordline);
        int die = diesPerChannel == 1
                ? 0
                : (wordline % geometry.wordlinesPerBlock() + block / geometry.channels()) % diesPerChannel;
        return dies[block % geometry.channels() * diesPerChannel + die];
    }

    private static double noteRead(TimedStep step, double end) {
        if (step.background) {
            step.job.lastBackgroundRead = end;
        } else {
            step.job.lastRead = end;
        }
        return end;
    }

    private static double holdBack(TimedRequest job, double until) {
        job.ready = Math.max(job.ready, until);
        return until;
    }

    private static double secondsPerByte(double megabytesPerSecond) {
        return megabytesPerSecond == 0 ? 0 : 1e-6 / megabytesPerSecond;
    }
}
