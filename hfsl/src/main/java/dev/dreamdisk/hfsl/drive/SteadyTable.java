package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.layout.DiskLayout;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.store.MemoryStore;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;

/**
 * The table of a drive without data as uniform writes would leave it. A drive always opens it afresh, so it does the same
 * whether the table was built for it or copied.
 */
public final class SteadyTable {
    private static final Set<Setting> NO_PART = Set.of(Setting.GC_STEP_PAGES, Setting.PCM_MODE, Setting.SSW);

    private final MemoryStore store;

    private SteadyTable(MemoryStore store) {
        this.store = store;
    }

    /** Empty if the settings rule that state out. {@code lengths} gives each page's compressed size. */
    public static Optional<SteadyTable> of(Settings settings, IntUnaryOperator lengths) throws IOException {
        return new TracedDrive(settings, lengths).drive().transactions().call(components -> {
            if (!components.steadyLayout().build(components.history()::sampleIfDue)) {
                return Optional.empty();
            }
            components.committer().checkpoint(false);
            return Optional.of(new SteadyTable((MemoryStore) components.tables().store()));
        });
    }

    /** Drives with equal keys, and the same data, have the same table. */
    public static Map<String, String> keyOf(Settings settings) {
        Map<String, String> key = settings.asMap();
        key.keySet().removeIf(name -> {
            Setting setting = Setting.named(name);
            return setting.group() == Setting.Group.TIMING
                    || NO_PART.contains(setting)
                    || (setting == Setting.GC && settings.gc().isPresent());
        });
        return key;
    }

    /** The heap that a drive with such a table needs. */
    public static long heapBytes(Settings settings) {
        return SettingWarnings.tableHeapBytes(settings);
    }

    public SteadyTable copy() {
        return new SteadyTable(store.copy());
    }

    /** Makes this the table of a new drive without data, whose settings have its key. Nothing else may use it then. */
    public void giveTo(Hfsl drive) throws DriveException {
        Transactions transactions = drive.transactions();
        DiskLayout assumed = drive.layout();
        transactions.run(components -> transactions.build(transactions.spec(), new TableRegions(store)));
        drive.assume(assumed);
    }
}
