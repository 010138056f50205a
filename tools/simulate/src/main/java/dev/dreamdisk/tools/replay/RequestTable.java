package dev.dreamdisk.tools.replay;

import dev.dreamdisk.tools.text.CsvWriter;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.OutputFile;
import dev.dreamdisk.tools.text.Overwrite;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.load.Spool;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.Pattern;

/** The CSV of {@code replay --requests}: each run's {@link RequestLog}, set beside the trace. Runs may share it. */
public final class RequestTable implements Closeable {
    private static final String COLUMNS = "loop,request,device,operation,offset_bytes,size_bytes,arrival_s,latency_us";

    /** The swept settings follow {@code run}. */
    private static final Pattern HEADER = Pattern.compile("run,[\\w,]*" + COLUMNS + "\n");

    private final Map<Integer, RequestLog> logs = new ConcurrentSkipListMap<>();

    /** Refuses to let the table take the place of anything but another. */
    public static void requireReplaceable(Path file) throws IOException {
        Overwrite.requireLike(file, HEADER, "a table of requests");
    }

    RequestLog newLog(int run) throws IOException {
        RequestLog log = new RequestLog();
        logs.put(run, log);
        return log;
    }

    /** Writes the runs in their order, once. {@code devices} are the names of the trace's. */
    public void write(Path file, Sweep sweep, Spool trace, List<String> devices) throws IOException {
        OutputFile.write(file, out -> {
            out.append("run,");
            for (String key : sweep.keys()) {
                out.append(key).append(',');
            }
            out.append(COLUMNS).append('\n');
            for (Map.Entry<Integer, RequestLog> run : logs.entrySet()) {
                List<Object> first = new ArrayList<>(List.of(run.getKey()));
                sweep.keys().forEach(key -> first.add(sweep.swept(run.getKey()).get(key)));
                try (DataInputStream times = run.getValue().read()) {
                    new Rows(out, first, devices, times, run.getValue().count()).write(trace);
                }
            }
        });
    }

    @Override
    public void close() throws IOException {
        for (RequestLog log : logs.values()) {
            log.close();
        }
    }

    /** One run's rows. It goes through the trace as {@link Replay} did, until the times run out. */
    private static final class Rows {
        private final CsvWriter csv;
        private final List<Object> first;
        private final List<String> devices;
        private final DataInputStream times;
        private long left;
        private long loop;
        private long number;

        Rows(Writer out, List<Object> first, List<String> devices, DataInputStream times, long count) {
            csv = new CsvWriter(out);
            this.first = first;
            this.devices = devices;
            this.times = times;
            left = count;
        }

        void write(Spool trace) throws IOException {
            for (loop = 1; left > 0; loop++) {
                number = 0;
                trace.forEach(this::add);
            }
        }

        private boolean add(TraceRequest request) throws IOException {
            number++;
            if (request.flushFirst || request.operation == TraceOperation.FLUSH) {
                row(request, TraceOperation.FLUSH, 0, 0);
            }
            if (request.operation != TraceOperation.FLUSH) {
                row(request, request.operation, request.offsetBytes, request.lengthBytes);
            }
            return left > 0;
        }

        private void row(TraceRequest request, TraceOperation operation, long offset, long bytes) throws IOException {
            left--;
            double arrivalSeconds = Math.rint(times.readDouble() * 1e9) / 1e9;
            double latencyMicros = Math.rint(times.readDouble() * 1e9) / 1e3;
            List<Object> row = new ArrayList<>(first);
            row.addAll(List.of(
                    loop,
                    number,
                    devices.get(request.device),
                    Human.word(operation),
                    offset,
                    bytes,
                    arrivalSeconds,
                    latencyMicros));
            csv.row(row);
        }
    }
}
