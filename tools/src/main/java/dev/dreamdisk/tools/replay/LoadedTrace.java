package dev.dreamdisk.tools.replay;

import dev.dreamdisk.tools.text.LineReader;
import dev.dreamdisk.tools.trace.Request;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.TraceReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A trace that has been read into a spool.
 *
 * @param driveBytes the size of the drive that was traced, or 0 if the trace does not say
 * @param notes what was assumed, left out or found odd
 */
public record LoadedTrace(String name, TraceFormat format, List<String> devices, long driveBytes, List<String> notes) {
    /** The path {@code -} is standard input. With {@code device}, the requests of all others are left out. */
    public static LoadedTrace read(Path path, TraceOptions options, @Nullable String device, Spool into)
            throws IOException {
        try (LineReader lines =
                path.toString().equals("-") ? LineReader.of(System.in, "standard input") : LineReader.open(path)) {
            TraceReader reader = new TraceReader(lines, options);
            long others = 0;
            for (Request request = new Request(); reader.next(request); ) {
                if (device == null || reader.devices().get(request.device).equals(device)) {
                    into.add(request);
                } else {
                    others++;
                }
            }
            into.finish();
            List<String> notes = new ArrayList<>(reader.notes());
            if (into.count() == 0 && others > 0) {
                throw new IllegalArgumentException(lines.name() + " has no device '" + device + "'; it has "
                        + reader.devices().stream().limit(30).collect(Collectors.joining(" ")));
            } else if (into.count() == 0) {
                throw new IOException(lines.name() + " holds no requests; check that it is the right file");
            } else if (others > 0) {
                notes.add(others + " requests of other devices were left out.");
            }
            return new LoadedTrace(lines.name(), reader.format(), reader.devices(), reader.driveBytes(), notes);
        }
    }
}
