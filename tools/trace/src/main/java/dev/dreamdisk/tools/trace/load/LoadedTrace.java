package dev.dreamdisk.tools.trace.load;

import dev.dreamdisk.tools.trace.ChosenColumn;
import dev.dreamdisk.tools.trace.RecordedArea;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.source.TraceDescription;
import dev.dreamdisk.tools.trace.source.TraceReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A trace that has been read into a spool.
 *
 * @param columns by their names in {@code --columns}; none unless the trace is a table
 * @param files those that held requests
 * @param driveBytes the size of the drive that was traced, or 0 if the trace does not say
 * @param startsBlank whether every file says that the drive held no data at its start
 * @param layout where that drive's filesystems keep what; empty unless the trace is one record that says
 * @param notes what was assumed, left out or found odd
 * @param inputs the files that were read, and standard input
 */
public record LoadedTrace(
        String name,
        TraceFormat format,
        TraceUnits units,
        Map<String, ChosenColumn> columns,
        int files,
        List<String> devices,
        long driveBytes,
        boolean startsBlank,
        List<RecordedArea> layout,
        List<String> notes,
        List<Input> inputs) {
    private interface FileFeed {
        /** Returns the files that were read. */
        List<Input> readInto(TraceReader reader) throws IOException;
    }

    /** The path {@code -} is standard input. With {@code device}, the requests of all others are left out. */
    public static LoadedTrace read(Path path, TraceOptions options, @Nullable String device, Spool into)
            throws IOException {
        return read(List.of(path), options, device, into);
    }

    /** Several files, or a directory's, are merged by time. */
    public static LoadedTrace read(List<Path> paths, TraceOptions options, @Nullable String device, Spool into)
            throws IOException {
        TraceFiles files = new TraceFiles(paths);
        return load(files.name(), files::readInto, options, device, into);
    }

    /** The caller closes {@code in}. */
    public static LoadedTrace read(InputStream in, String name, TraceOptions options, Spool into) throws IOException {
        FileFeed source = reader -> {
            reader.read(in, name, true);
            return List.of();
        };
        return load(name, source, options, null, into);
    }

    private static LoadedTrace load(
            String name, FileFeed source, TraceOptions options, @Nullable String device, Spool into)
            throws IOException {
        RunMerger merge = new RunMerger(into, options.order);
        TraceReader reader = new TraceReader(options, device, merge);
        List<Input> inputs = source.readInto(reader);
        merge.finish(reader.needsWeeding(), reader::counts);
        TraceDescription found = reader.finish(name, into.count());
        List<String> notes = new ArrayList<>(found.notes());
        if (merge.overlaps() && found.format() != TraceFormat.BLKTRACE) {
            notes.add(
                    "the files' times overlap, so they run side by side; if each has a clock of its own, --order given runs them in turn");
        }
        if (merge.leaps()) {
            notes.add("some requests start more than a year after the others end; the gap was left out");
        }
        notes.addAll(LongPauses.settle(into, name, found.clock(), options.maxPauseNanos));
        return new LoadedTrace(
                name,
                found.format(),
                found.units(),
                found.columns(),
                found.files(),
                found.devices(),
                found.driveBytes(),
                found.startsBlank(),
                found.layout(),
                notes,
                inputs);
    }
}
