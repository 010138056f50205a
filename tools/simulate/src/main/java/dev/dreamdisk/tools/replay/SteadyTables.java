package dev.dreamdisk.tools.replay;

import dev.dreamdisk.hfsl.drive.SteadyTable;
import dev.dreamdisk.hfsl.settings.Settings;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntSupplier;

/** Builds each steady state once for the runs of a sweep that share it. Any thread may call it. */
final class SteadyTables {
    private static final class Shared {
        int runsLeft;

        /** Where memory is short it is dropped, and built again. */
        SoftReference<SteadyTable> table = new SoftReference<>(null);
    }

    private final PageData data;
    private final long spareBytes;
    private final Map<Map<String, String>, Shared> byKey = new HashMap<>();

    SteadyTables(PageData data, List<Settings> runs) {
        this(
                data,
                runs,
                Runtime.getRuntime().maxMemory() / (Runtime.getRuntime().availableProcessors() + 1));
    }

    /** A table is kept for later runs only if it fits {@code spareBytes} of heap. */
    SteadyTables(PageData data, List<Settings> runs, long spareBytes) {
        this.spareBytes = spareBytes;
        this.data = data;
        runs.forEach(run -> byKey.computeIfAbsent(SteadyTable.keyOf(run), key -> new Shared()).runsLeft++);
    }

    /** A table for one of the runs alone; empty if its settings rule that out. */
    Optional<SteadyTable> take(Settings run) throws IOException {
        Shared shared = Objects.requireNonNull(byKey.get(SteadyTable.keyOf(run)));
        synchronized (shared) {
            Optional<SteadyTable> table = Optional.ofNullable(shared.table.get());
            if (table.isEmpty()) {
                IntSupplier lengths = data.lengths(run);
                table = SteadyTable.of(run, page -> lengths.getAsInt());
            }
            boolean last = --shared.runsLeft == 0 || SteadyTable.heapBytes(run) > spareBytes;
            shared.table = new SoftReference<>(last ? null : table.orElse(null));
            return last ? table : table.map(SteadyTable::copy);
        }
    }
}
