package dev.dreamdisk.tools.watch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.dreamdisk.tools.scratch.HeldScript;
import dev.dreamdisk.tools.scratch.Threads;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the kernel's tracepoints from a trace buffer of its own, and hands each event to its listeners. */
final class Tracer implements Closeable {
    private static final Pattern EVENT = Pattern.compile("(?s).{16}-(\\d+) +\\[\\d+] +(\\d+)\\.(\\d{6}): (\\w+): (.*)");
    private static final Pattern LOSS = Pattern.compile("CPU:\\d+ \\[LOST.*");
    private static final String MARK = "tracing_mark_write";
    private static final String LAST_MARK = "end";

    /** A reader that keeps up is woken for every event. It rests so long instead. */
    private static final long REST_NANOS = 10_000_000;

    private final HeldScript buffer;
    private final Map<String, List<Consumer<TraceEvent>>> listeners = new HashMap<>();

    /** Completes with whether events were lost. */
    private Future<Boolean> reader = CompletableFuture.completedFuture(false);

    Tracer() throws IOException {
        try {
            buffer = new HeldScript(Tracer.class, "tracing.sh", true);
        } catch (IOException failure) {
            throw new IOException(
                    "cannot use the kernel's tracepoints, which tell what the command writes (" + failure.getMessage()
                            + "); in a container, run it privileged",
                    failure);
        }
    }

    /**
     * Listens to a tracepoint, named like {@code block/block_bio_queue}.
     *
     * @param filter in ftrace's language, or ""; all listeners of a tracepoint share it
     * @param names what kernels have called it; the first that this one has is taken
     */
    void listen(String filter, Consumer<TraceEvent> listener, String... names) throws IOException {
        for (String name : names) {
            if (has(name)) {
                if (!filter.isEmpty()) {
                    write("events/" + name + "/filter", filter);
                }
                add(name.substring(name.indexOf('/') + 1), listener);
                write("events/" + name + "/enable", "1");
                return;
            }
        }
        throw new IOException("this kernel has no tracepoint " + names[0] + ", which tells what the command writes;"
                + " use a distribution's kernel, Linux 5.17 or later");
    }

    boolean has(String name) {
        return Files.exists(Path.of(buffer.answer(), "events", name));
    }

    /** Starts the tracer's thread. Its first event, for {@code onStart}, comes from the calling thread. */
    void start(Consumer<TraceEvent> onStart) throws IOException {
        add(MARK, onStart);
        BufferedReader pipe = Files.newBufferedReader(Path.of(buffer.answer(), "trace_pipe"), ISO_8859_1);
        reader = Threads.call("tracer", () -> read(pipe));
        write("trace_marker", "start");
    }

    /** Returns once the listeners have had all events until now; false if the kernel had to drop some. */
    boolean finish() throws IOException {
        // A full buffer drops its oldest events, so this one always arrives.
        write("trace_marker", LAST_MARK);
        return !Threads.await(reader);
    }

    @Override
    public void close() throws IOException {
        try (buffer) {
            if (!reader.isDone()) {
                finish();
            }
        }
    }

    private void add(String event, Consumer<TraceEvent> listener) {
        listeners.computeIfAbsent(event, name -> new ArrayList<>()).add(listener);
    }

    private boolean read(BufferedReader pipe) throws IOException {
        boolean lost = false;
        Matcher match = EVENT.matcher("");
        try (pipe) {
            for (String line = pipe.readLine(); line != null; line = pipe.readLine()) {
                if (!match.reset(line).matches()) {
                    lost |= LOSS.matcher(line).matches();
                    continue;
                }
                long micros = Long.parseLong(match.group(2)) * 1_000_000 + Long.parseLong(match.group(3));
                TraceEvent event = new TraceEvent(Integer.parseInt(match.group(1)), micros * 1000, match.group(5));
                if (match.group(4).equals(MARK) && event.text().equals(LAST_MARK)) {
                    break;
                }
                listeners.getOrDefault(match.group(4), List.of()).forEach(listener -> listener.accept(event));
                if (System.nanoTime() - event.nanos() < REST_NANOS / 2) {
                    LockSupport.parkNanos(REST_NANOS);
                }
            }
        }
        return lost;
    }

    private void write(String file, String text) throws IOException {
        Files.writeString(Path.of(buffer.answer(), file), text, StandardOpenOption.WRITE);
    }
}
