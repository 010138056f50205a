package dev.dreamdisk.tools.view;

import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.text.Human;

/** The verdict on a drive. */
public enum Health {
    GOOD("good"),
    WORN("worn"),
    FAILING("failing"),
    WORN_OUT("worn out, read-only");

    private static final double WORN_FROM = 0.8;

    private final String label;

    Health(String label) {
        this.label = label;
    }

    public static Health of(DriveStatus status) {
        if (status.wornOut()) {
            return WORN_OUT;
        }
        if (isUnreliable(status)) {
            return FAILING;
        }
        return status.lifeUsed() >= WORN_FROM || status.total().get(Counter.RETIRED_BLOCKS) > 0 ? WORN : GOOD;
    }

    /** The verdict in plain words, as a sentence. */
    static String sentence(DriveStatus status) {
        String used = Human.percent(status.lifeUsed()) + " of its life";
        long lost = status.total().get(Counter.UNCORRECTABLE);
        long retired = status.total().get(Counter.RETIRED_BLOCKS);
        return switch (of(status)) {
            case GOOD -> "The drive is in good health, and has used " + used + ".";
            case WORN ->
                "The drive is worn but works: it has used " + used
                        + (retired > 0 ? ", and retired " + Human.count((double) retired) + " of its blocks." : ".");
            case FAILING ->
                lost > 0
                        ? "The drive is failing: it lost data in " + Human.count((double) lost)
                                + " of its page reads, and has used " + used + "."
                        : "The drive is failing: it has used " + used + ".";
            case WORN_OUT -> "The drive has worn out, and can only be read.";
        };
    }

    static boolean isUnreliable(DriveStatus status) {
        return status.total().get(Counter.UNCORRECTABLE) > 0 || status.lifeUsed() >= 1;
    }

    public String label() {
        return label;
    }
}
