package dev.dreamdisk.tools.serve;

import dev.dreamdisk.hfsl.api.ActiveFault;
import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.api.PowerLoss;
import dev.dreamdisk.hfsl.settings.Sizes;
import dev.dreamdisk.tools.text.Human;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** Injected faults and what power cuts took, in words. */
public final class FaultText {
    /** The drive cannot count what never reached it, so "lost nothing" alone would mislead. */
    public static final String KERNEL_CACHE =
            "Whatever was still in the kernel's cache never reached the drive, and is lost as well.";

    /** A crash test on such a drive passes whether or not the program flushes. */
    public static final String PROTECTED = "The drive has power protection, so a cut loses nothing that has reached it."
            + " To lose unflushed writes, set power_protection=off, as the profiles emmc, sata and nvme do.";

    private static final int MAX_RANGES = 20;

    private FaultText() {}

    /** Describes a fault in the terms of the command that sets it, and says how far it has run. */
    public static String of(ActiveFault active, long driveBytes) {
        Fault fault = active.fault();
        boolean whole = fault.end() - fault.start() == driveBytes;
        List<String> parts = new ArrayList<>(List.of(fault.kind().label()
                + (fault.delayNanos() == 0 ? "" : " by " + delay(fault.delayNanos()))
                + (whole ? "" : " in " + Sizes.format(fault.start()) + "-" + Sizes.format(fault.end()))));
        if (active.bytes() < fault.end() - fault.start()) {
            parts.add(Human.bytes((double) active.bytes()) + " not yet overwritten");
        }
        if (fault.tearBytes() != Fault.DEFAULT_TEAR_BYTES) {
            parts.add("tear " + Sizes.format(fault.tearBytes()));
        }
        if (active.writesToGo() > 0) {
            parts.add("after " + count(active.writesToGo(), "more write"));
        }
        if (fault.chance() < 1) {
            parts.add("chance "
                    + BigDecimal.valueOf(fault.chance()).stripTrailingZeros().toPlainString());
        }
        if (fault.chance() < 1 || fault.kind() == Fault.Kind.CORRUPT || fault.kind() == Fault.Kind.POWER_CUT) {
            parts.add("seed " + fault.seed());
        }
        parts.add(
                fault.count() == Fault.NO_LIMIT
                        ? count(active.hits(), "hit")
                        : active.hits() + " of " + count(fault.count(), "hit"));
        return "fault " + active.id() + ": " + String.join(", ", parts)
                + (fault.kind() == Fault.Kind.POWER_CUT && active.hits() == 0 ? "; it has not come yet" : "");
    }

    /** The warning for a power cut that is still pending when its server ends. */
    public static String neverCame(ActiveFault cut) {
        return (cut.hits() == 0 ? "The power cut" : "The next power cut") + " of fault " + cut.id() + " never came"
                + (cut.writesToGo() > 0 ? ": it waits for " + count(cut.writesToGo(), "more write") : "")
                + ". It stays in the image until 'dreamdisk fault --clear' removes it.";
    }

    public static String summary(PowerLoss loss) {
        String cut = "Power cut " + loss.number() + " (seed " + loss.seed() + ") lost ";
        if (loss.bytesAtRisk() == 0) {
            return cut + "nothing that had reached the drive";
        }
        return cut + (loss.lostBytes() == 0 ? "nothing" : Human.bytes((double) loss.lostBytes())) + " of the "
                + Human.bytes((double) loss.bytesAtRisk()) + " that was not yet safe";
    }

    /** The summary, and a line for each of the first ranges. */
    public static List<String> lines(PowerLoss loss) {
        List<PowerLoss.Range> shown =
                loss.lost().subList(0, Math.min(MAX_RANGES, loss.lost().size()));
        List<String> lines = new ArrayList<>(List.of(summary(loss) + (shown.isEmpty() ? "." : ":")));
        shown.forEach(range -> lines.add("  bytes " + range.start() + " to " + (range.end() - 1)));
        long rest = loss.lostBytes()
                - shown.stream().mapToLong(range -> range.end() - range.start()).sum();
        if (rest > 0) {
            lines.add("  and " + Human.bytes((double) rest) + " further on; see --list --json");
        }
        return lines;
    }

    private static String delay(long nanos) {
        return BigDecimal.valueOf(nanos, 6).stripTrailingZeros().toPlainString() + " ms";
    }

    private static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
