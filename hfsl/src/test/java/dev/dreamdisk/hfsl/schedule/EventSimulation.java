package dev.dreamdisk.hfsl.schedule;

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

    /** A read is of a unit on this die. The write that fills a page has it programmed there. */
    record Request(boolean write, int die) {}

    private record Event(double time, long order, Runnable action) {}

    private final PriorityQueue<Event> events =
            new PriorityQueue<>(Comparator.comparingDouble(Event::time).thenComparingLong(Event::order));
    private final Wire link = new Wire();
    private final List<Wire> buses = Stream.generate(Wire::new).limit(CHANNELS).toList();
    private final List<Chip> chips = new ArrayList<>();
    private final Queue<Runnable> waitingForCache = new ArrayDeque<>();
    private final List<Request> requests;
    private final boolean suspends;
    private final double[] latencies;
    private double now;
    private long eventCount;
    private int issued;
    private int admitted;
    private int freeUnits = CACHE_UNITS;

    private EventSimulation(List<Request> requests, boolean suspends) {
        this.requests = requests;
        this.suspends = suspends;
        latencies = new double[requests.size()];
        for (int die = 0; die < DIES; die++) {
            chips.add(new Chip(buses.get(die % CHANNELS)));
        }
    }

    /** The latency of each request, with so many kept in flight. */
    static double[] run(List<Request> requests, int depth, boolean suspends) {
        EventSimulation drive = new EventSimulation(requests, suspends);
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
        if (requests.get(index).write) {
            link.carry(REQUEST + transfer, () -> {
                waitingForCache.add(() -> {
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

    private void admit() {
        while (freeUnits > 0 && !waitingForCache.isEmpty()) {
            freeUnits--;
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

        void program() {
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
                    next();
                    admit();
                }
            });
        }
    }
}
