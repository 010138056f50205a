package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.store.Heap;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What can be foreseen to go wrong with a drive whose settings are each allowed. */
public final class Outlook {
    private Outlook() {}

    /** Each is one line that names the way out. */
    public static List<String> warnings(Settings settings) {
        return warnings(settings, Runtime.getRuntime().maxMemory());
    }

    /** Refuses a drive that is about to be filled, if Java's heap cannot hold it then. */
    public static void requireHeapToFill(Settings settings) throws ImageException {
        Heap.requireRoomWhenFull(layout(settings), Runtime.getRuntime().maxMemory());
    }

    /** The warning for a drive that cannot be filled once, if it is one. */
    public static Optional<String> shortLife(Settings settings) {
        double cycles = settings.wearModel().limitCycles();
        if (cycles > 1 || settings.is(Setting.RETIRE, "off")) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "the drive wears out before it is full once, as a block retires after %.2g cycles; raise ecc_bits,"
                        + " undo a change to the physics, or set retire=off",
                cycles));
    }

    static List<String> warnings(Settings settings, long heapBytes) {
        List<String> warnings = new ArrayList<>();
        shortLife(settings).ifPresent(warnings::add);
        long needed = Heap.bytesWhenFull(layout(settings));
        // Java reports up to a thirtieth less than its -Xmx, as it leaves out a survivor space.
        if (needed - needed / 25 > heapBytes) {
            warnings.add("Java's heap of " + (heapBytes >> 20) + " MiB may run out before this drive is full; "
                    + Heap.advice(needed));
        }
        return warnings;
    }

    private static ImageLayout layout(Settings settings) {
        return Tables.layout(DriveSpec.of(settings));
    }
}
