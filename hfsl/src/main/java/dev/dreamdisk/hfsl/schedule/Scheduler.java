package dev.dreamdisk.hfsl.schedule;

import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WordlineContent;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The one path to the chips' cells, which gathers the writes to the image; {@link DispatchQueue} has the modelled cost. A
 * channel's commands are carried out when its queue is full, when the timer ends, when a read joins them, or when the
 * caller's batch ends.
 */
final class Scheduler {
    private final Geometry geometry;
    private final NandArea main;
    private final NandArea cache;
    private final ChannelQueue[] queues;
    private final ArrayDeque<WordlineContent> idleBuffers = new ArrayDeque<>();
    private final int bufferBytes;
    private final double timerSeconds;
    private double nowSeconds;
    private double timerEndSeconds = Double.POSITIVE_INFINITY;
    private long nextId;
    private int queued;

    Scheduler(Geometry geometry, NandArea main, NandArea cache, int batch, double timerSeconds) {
        this.geometry = geometry;
        this.main = main;
        this.cache = cache;
        this.timerSeconds = timerSeconds;
        queues = new ChannelQueue[geometry.channels()];
        Arrays.setAll(queues, channel -> new ChannelQueue(batch));
        bufferBytes = main.nand.hasData() ? geometry.shape().payloadBytes() : 0;
    }

    double nowSeconds() {
        return nowSeconds;
    }

    void advanceTo(double seconds) throws IOException {
        nowSeconds = seconds;
        if (seconds >= timerEndSeconds) {
            dispatchAll();
        }
    }

    int queued() {
        return queued;
    }

    /** An empty buffer, which {@link #program} takes back. */
    WordlineContent takeBuffer() {
        WordlineContent buffer = idleBuffers.isEmpty() ? new WordlineContent(bufferBytes) : idleBuffers.pop();
        buffer.clear();
        return buffer;
    }

    void program(int wordline, WordlineContent buffer) throws IOException {
        submit(NandCommand.Opcode.PROGRAM, wordline, 0, buffer);
    }

    void erase(int block) throws IOException {
        submit(NandCommand.Opcode.ERASE, block * geometry.wordlinesPerBlock(), 0, null);
    }

    void read(int wordline, int pages) throws IOException {
        submit(NandCommand.Opcode.READ, wordline, pages, null);
    }

    NandArea areaOf(int wordline) {
        return geometry.isInCache(wordline) ? cache : main;
    }

    void dispatchAll() throws IOException {
        for (int channel = 0; channel < queues.length && queued > 0; channel++) {
            dispatch(channel);
        }
        timerEndSeconds = Double.POSITIVE_INFINITY;
    }

    void dispatch(int channel) throws IOException {
        ChannelQueue queue = queues[channel];
        while (!queue.isEmpty()) {
            execute(queue.head());
            queue.completeHead();
            queued--;
        }
    }

    private void submit(NandCommand.Opcode op, int wordline, int pages, @Nullable WordlineContent buffer)
            throws IOException {
        int channel = geometry.channelOf(wordline);
        NandCommand command = queues[channel].add();
        command.id = nextId++;
        command.op = op;
        command.wordline = wordline;
        command.pages = pages;
        command.buffer = buffer;
        command.queuedSeconds = nowSeconds;
        if (queued++ == 0) {
            timerEndSeconds = nowSeconds + timerSeconds;
        }
        if (op == NandCommand.Opcode.READ || queues[channel].isFull()) {
            dispatch(channel);
        }
    }

    private void execute(NandCommand command) throws IOException {
        NandArea area = areaOf(command.wordline);
        switch (command.op) {
            case READ -> area.nand.read(command.wordline, command.pages, command.queuedSeconds, area.sensed);
            case ERASE -> area.nand.erase(geometry.blockOf(command.wordline));
            case PROGRAM -> {
                WordlineContent buffer = Objects.requireNonNull(command.buffer);
                area.nand.program(command.wordline, buffer, command.queuedSeconds);
                idleBuffers.push(buffer);
            }
        }
    }
}
