package dev.dreamdisk.hfsl.settings;

import static dev.dreamdisk.hfsl.settings.Kind.choice;
import static dev.dreamdisk.hfsl.settings.Kind.number;
import static dev.dreamdisk.hfsl.settings.Kind.onOff;
import static dev.dreamdisk.hfsl.settings.Kind.whole;
import static dev.dreamdisk.hfsl.settings.Setting.Group.GEOMETRY;
import static dev.dreamdisk.hfsl.settings.Setting.Group.PHYSICS;
import static dev.dreamdisk.hfsl.settings.Setting.Group.POLICY;
import static dev.dreamdisk.hfsl.settings.Setting.Group.TIMING;

import dev.dreamdisk.model.wear.CellType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Every setting. A key is its constant's name in lower case; a default of "a|b" is a for MLC and b for SLC. */
public enum Setting {
    SIZE(GEOMETRY, "1G", Kind.size("16M", "1T"), "Exported size, rounded up to whole pages"),
    SPARE(GEOMETRY, "0.28", number(0.01, 2), "Extra NAND as a share of the size; open and reserved blocks come on top"),
    CELL(GEOMETRY, "mlc", choice("mlc", "slc"), "Two pages a wordline, or one"),
    PAGE_SIZE(GEOMETRY, "4K", Kind.pageSize(), "NAND page, and the unit of the map"),
    OOB_SHARE(GEOMETRY, "0.2", number(0.1, 0.5), "Out-of-band cells as a share of the page"),
    WORDLINES_PER_BLOCK(
            GEOMETRY,
            "auto",
            whole(4, 1024).orAuto(),
            "Erase unit; auto gives 8 on a 16M drive, 128 on 1G and 1024 on 1T"),
    CHANNELS(GEOMETRY, "8", whole(1, 64), "NAND channels"),
    RESERVED_BLOCKS(
            GEOMETRY,
            "24",
            whole(8, 1024),
            "Free blocks that GC keeps in hand; more of them mean fewer syncs of the image"),
    PCM_SIZE(
            GEOMETRY,
            "auto",
            Kind.size("128K", "1G").orAuto(),
            "PCM for data; auto is 32M, or 1/32 of a drive under 1G"),
    PCM_CHANNELS(GEOMETRY, "2", whole(1, 16), "PCM channels"),
    JOURNAL_SIZE(
            GEOMETRY,
            "auto",
            Kind.size("96K", "256M").orAuto(),
            "PCM for the journal; auto is four times the map, from 4M to 256M"),
    ECC_BITS(GEOMETRY, "40", whole(1, 100), "Errors that the ECC corrects in each KiB"),
    SEED(GEOMETRY, "1", whole(0, Long.MAX_VALUE), "Seeds the scrambler and the raw bit errors"),

    PCM_MODE(POLICY, "tier", choice("tier", "buffer", "adaptive", "off"), "Which writes go to PCM"),
    SSW(POLICY, "8K", Kind.size("0", "32M"), "Writes smaller than this go to PCM"),
    PIN(POLICY, "none", Kind.ranges(), "Addresses whose writes go to PCM and stay there; at most half of it"),
    COMPRESSION(POLICY, "lz4|none", choice("lz4", "zstd", "none"), "Compressor of each page; plain coding uses none"),
    CODING(
            POLICY,
            "dream2|plain",
            choice("dream2", "dream1", "dream4", "dream8", "bdc", "shaped", "plain"),
            "How bits become cell levels"),
    CODE_PAGES(
            POLICY,
            "all",
            choice("all", "write-mostly"),
            "With write-mostly, pages that are mostly read are stored plain, and read faster"),
    PACKING(POLICY, "pair", choice("pair", "dense"), "Two pages a wordline, or up to 16"),
    FILL(POLICY, "auto", number(0.1, 1).orAuto(), "Share of a wordline that dense packing fills"),
    GC(POLICY, "greedy", Kind.policy("greedy", "cost-benefit"), "Which block is collected next"),
    GC_STEP_PAGES(POLICY, "32", whole(1, 4096), "Pages that one step of GC moves at most"),
    WEAR_LEVELING(
            POLICY,
            "stress",
            Kind.policy("stress", "erase-count", "none"),
            "Which free block is opened next, and how wear is ranked"),
    LEVELING_GAP(POLICY, "0.1", number(0.01, 1), "A block whose wear lags the mean by this share has its data moved"),
    SEPARATION(POLICY, "on", onOff(), "Hot data, cold data and GC survivors go to separate blocks"),
    QUEUE_BATCH(POLICY, "32", whole(8, 255), "Commands that a channel's queue sends at a time"),
    QUEUE_TIMER_US(POLICY, "1000", number(1, 1e6), "Longest wait of a command in its queue"),
    ECC(
            POLICY,
            "threshold",
            choice("threshold", "bch"),
            "Count errors against the limit, or store real parity and decode"),
    REFRESH_AT(
            POLICY, "0.75", number(0.1, 1), "A page is rewritten when a codeword's errors pass this share of ecc_bits"),
    RETIRE(POLICY, "on", onOff(), "Worn blocks leave service"),
    RECOVERY(
            POLICY,
            "equations",
            choice("equations", "table", "none"),
            "How much stress a resting cell sheds; table is a calibration"),
    TEMPERATURE(POLICY, "30", number(-40, 150), "Degrees Celsius, for retention"),

    READ_LSB_US(TIMING, "48|25", number(0, 1e6), "Reading an LSB page, or an SLC page"),
    READ_MSB_US(TIMING, "64", number(0, 1e6), "Reading an MSB page"),
    PROGRAM_LSB_US(TIMING, "850|220", number(0, 1e6), "Programming an LSB page, or an SLC page"),
    PROGRAM_MSB_US(TIMING, "2300", number(0, 1e6), "Programming an MSB page"),
    ERASE_US(TIMING, "3000|1500", number(0, 1e6), "Erasing a block"),
    PCM_READ_US(TIMING, "1", number(0, 1e6), "Reading a PCM sector (assumed)"),
    PCM_WRITE_US(TIMING, "4", number(0, 1e6), "Writing a PCM sector (assumed)"),

    DAMAGE_11(PHYSICS, "1", number(0.01, 1000), "Damage of the lowest level"),
    DAMAGE_10(PHYSICS, "2.68", number(0.01, 1000), "Damage of the second level"),
    DAMAGE_00(PHYSICS, "7.34", number(0.01, 1000), "Damage of the third level"),
    DAMAGE_01(PHYSICS, "18.2", number(0.01, 1000), "Damage of the highest level"),
    STRESS_SCALE(PHYSICS, "6.1387|6.3682", number(0.01, 1000), "k, in mV"),
    INTERFACE_TRAPS(PHYSICS, "0.08", number(0.001, 100), "Factor of the interface traps"),
    INTERFACE_EXPONENT(PHYSICS, "0.62", number(0.1, 1), "Exponent of the interface traps"),
    BULK_TRAPS(PHYSICS, "5", number(0.001, 100), "Factor of the bulk traps"),
    BULK_EXPONENT(PHYSICS, "0.3", number(0.1, 1), "Exponent of the bulk traps"),
    RECOVERY_CAP(PHYSICS, "0.6", number(0, 0.99), "Largest share of stress that recovery=equations sheds"),
    SHIFT_LIMIT_MV(PHYSICS, "650|1700", number(1, 10_000), "Threshold shift at which a cell fails"),
    BETA(PHYSICS, "1.71", number(1, 5), "RBER grows as cycles to this power"),
    REFERENCE_RBER(PHYSICS, "0.0066", number(1e-9, 0.1), "RBER at reference_cycles"),
    REFERENCE_CYCLES(
            PHYSICS, "8000", number(1, 1e7), "Unrested cycles of random data at which the RBER is reference_rber"),
    CYCLE_STRETCH(PHYSICS, "1|32.374", number(0.001, 1000), "Stretch of the RBER curve's cycle axis"),
    RETENTION_EXPONENT(PHYSICS, "0.54", number(0.1, 2), "Retention errors grow as age to this power"),
    ACTIVATION_EV(PHYSICS, "1.1", number(0, 2), "Activation energy of retention loss"),
    DISTURB_SCALE(PHYSICS, "6.26e-13", number(0, 1e-3), "Factor of read disturb"),
    DISTURB_CYCLE_EXPONENT(PHYSICS, "1.76", number(0, 5), "Exponent of cycles in read disturb"),
    DISTURB_READ_EXPONENT(PHYSICS, "0.47", number(0, 2), "Exponent of reads in read disturb"),
    TARGET_UBER(PHYSICS, "1e-15", number(1e-20, 1e-6), "Uncorrectable rate per bit at which a block retires");

    /** What a setting governs, which decides whether it can change once the image exists. */
    public enum Group {
        GEOMETRY("it shapes the image"),
        POLICY(""),
        TIMING(""),
        PHYSICS("the wear recorded so far was counted with it");

        private final String whyFixed;

        Group(String whyFixed) {
            this.whyFixed = whyFixed;
        }

        public boolean changeable() {
            return whyFixed.isEmpty();
        }

        String whyFixed() {
            return whyFixed;
        }
    }

    private final Group group;
    private final String defaults;

    @SuppressWarnings("ImmutableEnumChecker") // Its function holds no state.
    private final Kind kind;

    private final String description;

    Setting(Group group, String defaults, Kind kind, String description) {
        this.group = group;
        this.defaults = defaults;
        this.kind = kind;
        this.description = description;
    }

    /** Finds a setting by its key, in any letter case and with hyphens for underscores. */
    public static Setting named(String key) {
        String wanted = key.strip().toLowerCase(Locale.ROOT).replace('-', '_');
        List<String> alike = new ArrayList<>();
        for (Setting setting : values()) {
            if (setting.key().equals(wanted)) {
                return setting;
            }
            if (wanted.length() >= 2 && setting.key().startsWith(wanted.substring(0, Math.min(3, wanted.length())))) {
                alike.add(setting.key());
            }
        }
        String hint = alike.isEmpty() ? "" : "did you mean " + String.join(" or ", alike) + "? ";
        throw new IllegalArgumentException(
                "unknown setting '" + key + "'; " + hint + "'dreamdisk set --help' lists them all");
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    public Group group() {
        return group;
    }

    public String defaultValue(CellType cell) {
        int bar = defaults.indexOf('|');
        return bar < 0 ? defaults : cell == CellType.MLC ? defaults.substring(0, bar) : defaults.substring(bar + 1);
    }

    /** The values it takes, in words. */
    public String allowed() {
        return kind.values();
    }

    public String description() {
        return description;
    }

    /** What it is, takes and defaults to, for the help and the man page. */
    public String help() {
        return description + ". Takes " + allowed() + "; default " + defaultValue(CellType.MLC) + ".";
    }

    /** The stored spelling of a value. */
    public String normalize(String value) {
        try {
            return kind.normalizer().apply(value.strip());
        } catch (IllegalArgumentException refused) {
            throw new IllegalArgumentException(key() + " cannot be '" + value + "'; it takes " + allowed(), refused);
        }
    }
}
