package dev.dreamdisk.hfsl.schedule;

import dev.dreamdisk.hfsl.api.RequestKind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.Stream;

/**
 * A drive as a textbook simulates one: a queue of events, and a waiting line at each part. It books nothing ahead, and
 * shares no code with {@link Timeline}. Times are in microseconds, and speeds in bytes a microsecond.
 */
final class EventSimulation {
    static final int CHANNELS = 4;
    static final int DIES = 4 * CHANNELS;
    static final int UNIT_BYTES = 4096;
    static final int UNITS_PER_PROGRAM = 4;
    static final int CACHE_UNITS = 4096;
    static final int BUS_SPEED = 800;
    static final int LINK_SPEED = 3000;
    static final double REQUEST = 1;
    static final double SENSE = 60;
    static final double PROGRAM = 900;
    static final double SUSPENSION = 20;

    /** A read is of a unit on this die. The write that fills a page has it programmed there; without a cache, each write has. */
    record Request(RequestKind kind, int die) {}

    private record Event(double time, long order, Runnable action) {}

    private final PriorityQueue<Event> events =
            new PriorityQueue<>(Comparator.comparingDouble(Event::time).thenComparingLong(Event::order));
    private final Wire link = new Wire();
    private final List<Wire> buses = Stream.generate(Wire::new).limit(CHANNELS).toList();
    private final List<Chip> chips = new ArrayList<>();
    private final Queue<Runnable> waitingForCache = new ArrayDeque<>();
    private final List<Request> requests;
    private final boolean suspends;
    private final boolean cached;
    private final double[] latencies;
    private double now;
    private long eventCount;
    private int issued;
    private int admitted;
    private int freeUnits = CACHE_UNITS;

    private EventSimulation(List<Request> requests, boolean suspends, boolean cached) {
        this.requests = requests;
        this.suspends = suspends;
        this.cached = cached;
        latencies = new double[requests.size()];
        for (int die = 0; die < DIES; die++) {
            chips.add(new Chip(buses.get(die % CHANNELS)));
        }
    }

    /** The latency of each request, with so many kept in flight. */
    static double[] run(List<Request> requests, int depth, boolean suspends, boolean cached) {
        EventSimulation drive = new EventSimulation(requests, suspends, cached);
        for (int slot = 0; slot < depth; slot++) {
            drive.issue();
        }
        while (!drive.events.isEmpty()) {
            Event next = drive.events.remove();
            drive.now = next.time;
            next.action.run();
        }
        return drive.latencies;
    }

    private void issue() {
        if (issued == requests.size()) {
            return;
        }
        int index = issued++;
        double start = now;
        Runnable answer = () -> {
            latencies[index] = now - start;
            issue();
        };
        Chip chip = chips.get(requests.get(index).die);
        double transfer = (double) UNIT_BYTES / LINK_SPEED;
        RequestKind kind = requests.get(index).kind;
        if (kind == RequestKind.FLUSH) {
            link.carry(REQUEST, () -> {
                waitingForCache.add(() ->
                        flush(0, chips.stream().mapToInt(each -> each.given).toArray(), answer));
                admit();
            });
        } else if (kind == RequestKind.WRITE && !cached) {
            link.carry(REQUEST + transfer, () -> {
                chip.program();
                chip.afterPrograms(chip.given, answer);
            });
        } else if (kind == RequestKind.WRITE) {
            link.carry(REQUEST + transfer, () -> {
                waitingForCache.add(() -> {
                    freeUnits--;
                    if (++admitted % UNITS_PER_PROGRAM == 0) {
                        chip.program();
                    }
                    answer.run();
                });
                admit();
            });
        } else {
            link.carry(REQUEST, () -> chip.read(() -> link.carry(transfer, answer)));
        }
    }

    /** Waits until each die from this one on has ended so many programs. */
    private void flush(int die, int[] programs, Runnable answer) {
        if (die == DIES) {
            answer.run();
        } else {
            chips.get(die).afterPrograms(programs[die], () -> flush(die + 1, programs, answer));
        }
    }

    private void admit() {
        while (freeUnits > 0 && !waitingForCache.isEmpty()) {
            waitingForCache.remove().run();
        }
    }

    private void after(double micros, Runnable action) {
        events.add(new Event(now + micros, eventCount++, action));
    }

    /** A bus or the link: first come, first served. */
    private final class Wire {
        private double freeAt;

        void carry(double micros, Runnable then) {
            freeAt = Math.max(freeAt, now) + micros;
            after(freeAt - now, then);
        }
    }

    /** A die. If it suspends, reads have a line of their own, and stop a program until that is empty. */
    private final class Chip {
        private final Wire bus;
        private final Queue<Runnable> urgent = new ArrayDeque<>();
        private final Queue<Runnable> line = new ArrayDeque<>();
        private final List<Runnable> waitingForProgram = new ArrayList<>();
        private int given;
        private int ended;
        private boolean busy;
        private boolean programming;
        private double programEnd;
        private double programLeft;
        private int interruptions;

        Chip(Wire bus) {
            this.bus = bus;
        }

        void read(Runnable then) {
            (suspends ? urgent : line)
                    .add(() -> after(
                            SENSE,
                            () -> bus.carry((double) UNIT_BYTES / BUS_SPEED, () -> {
                                then.run();
                                next();
                            })));
            wake();
        }

        void afterPrograms(int count, Runnable then) {
            if (ended >= count) {
                then.run();
            } else {
                waitingForProgram.add(() -> afterPrograms(count, then));
            }
        }

        void program() {
            given++;
            line.add(() -> bus.carry((double) UNITS_PER_PROGRAM * UNIT_BYTES / BUS_SPEED, () -> {
                programLeft = PROGRAM;
                resume();
                wake();
            }));
            wake();
        }

        private void wake() {
            if (!busy) {
                next();
            } else if (programming && !urgent.isEmpty()) {
                programming = false;
                programLeft = programEnd - now;
                interruptions++;
                after(SUSPENSION, this::next);
            }
        }

        private void next() {
            busy = true;
            if (!urgent.isEmpty()) {
                urgent.remove().run();
            } else if (programLeft > 0) {
                resume();
            } else if (!line.isEmpty()) {
                line.remove().run();
            } else {
                busy = false;
            }
        }

        private void resume() {
            int before = interruptions;
            programming = true;
            programEnd = now + programLeft;
            after(programLeft, () -> {
                if (interruptions == before) {
                    programming = false;
                    programLeft = 0;
                    freeUnits += UNITS_PER_PROGRAM;
                    ended++;
                    next();
                    admit();
                    List<Runnable> waiting = List.copyOf(waitingForProgram);
                    waitingForProgram.clear();
                    waiting.forEach(Runnable::run);
                }
            });
        }
    }
}
