package dev.dreamdisk.hfsl.schedule;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import java.util.ArrayList;
import java.util.List;

/**
 * The scheduler of Li et al.: commands wait until {@code queue_batch} of them are there or the timer ends, and then go
 * to the device in one dispatch. Where a dispatch is free, none waits.
 */
final class DispatchQueue {
    /** Runs a step, which is not to start before its dispatch has ended. */
    interface Device {
        void run(TimedStep step, double dispatched);
    }

    private final Device device;
    private final Counters counters;
    private final int batch;
    private final double timerSeconds;
    private final double costSeconds;
    private final List<TimedStep> waiting = new ArrayList<>();

    private int commands;
    private double timerEnd = Double.POSITIVE_INFINITY;
    private double lastDispatched;

    DispatchQueue(Settings settings, Counters counters, Device device) {
        this.device = device;
        this.counters = counters;
        batch = settings.whole(Setting.QUEUE_BATCH);
        timerSeconds = settings.number(Setting.QUEUE_TIMER_US) * 1e-6;
        costSeconds = settings.number(Setting.COMMAND_US) * 1e-6;
    }

    /** Whether steps may be kept, so that neither they nor their jobs may be reused. */
    boolean keepsSteps() {
        return costSeconds > 0;
    }

    /** When the queue's timer ends; infinite if nothing waits. */
    double timerEnd() {
        return timerEnd;
    }

    /** The arrival of the oldest request that has a step waiting; infinite if none has. */
    double oldestArrival() {
        return waiting.isEmpty() ? Double.POSITIVE_INFINITY : waiting.get(0).job.arrival;
    }

    /** A new request arrives. */
    void advanceTo(double seconds) {
        if (!keepsSteps()) {
            commands = 0;
        } else if (seconds >= timerEnd) {
            dispatch(timerEnd);
        }
    }

    void submit(TimedStep step) {
        if (!keepsSteps()) {
            // A request's commands are there at once, so they share dispatches without waiting.
            if (step.op.isCommand && commands++ % batch == 0) {
                counters.add(Counter.DISPATCHES, 1);
            }
            device.run(step, 0);
        } else if (step.op.isCommand || !step.job.isDispatched() || (step.op == TimedStep.Op.SEND && commands > 0)) {
            keep(step);
        } else {
            device.run(step, 0);
        }
    }

    /** Sends what waits, at this time or once the last dispatch has ended. */
    void dispatch(double seconds) {
        if (waiting.isEmpty()) {
            return;
        }
        lastDispatched = Math.max(seconds, lastDispatched) + costSeconds;
        counters.add(Counter.DISPATCHES, 1);
        for (TimedStep step : waiting) {
            step.job.queued -= step.awaited ? 1 : 0;
            device.run(step, lastDispatched);
        }
        waiting.clear();
        commands = 0;
        timerEnd = Double.POSITIVE_INFINITY;
    }

    void reset() {
        dispatch(timerEnd);
        lastDispatched = 0;
    }

    private void keep(TimedStep step) {
        timerEnd = Math.min(timerEnd, step.job.arrival + timerSeconds);
        step.job.queued += step.awaited ? 1 : 0;
        waiting.add(step);
        if (step.op.isCommand && ++commands == batch) {
            dispatch(step.job.arrival);
        }
    }
}
