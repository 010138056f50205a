package dev.dreamdisk.hfsl.settings;

import static dev.dreamdisk.hfsl.settings.ChipScope.FOUR_PAGES;
import static dev.dreamdisk.hfsl.settings.ChipScope.MEASURED;
import static dev.dreamdisk.hfsl.settings.ChipScope.PAPERS;
import static dev.dreamdisk.hfsl.settings.Setting.Group.GEOMETRY;
import static dev.dreamdisk.hfsl.settings.Setting.Group.PHYSICS;
import static dev.dreamdisk.hfsl.settings.Setting.Group.POLICY;
import static dev.dreamdisk.hfsl.settings.Setting.Group.TIMING;
import static dev.dreamdisk.hfsl.settings.ValueType.choice;
import static dev.dreamdisk.hfsl.settings.ValueType.number;
import static dev.dreamdisk.hfsl.settings.ValueType.onOff;
import static dev.dreamdisk.hfsl.settings.ValueType.whole;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.model.wear.Ecc;
import dev.dreamdisk.model.wear.RecoveryModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Every setting. A key is its constant's name in lower case; a chip's file overrides a default, and holds the constants that have none. */
public enum Setting {
    SIZE(GEOMETRY, "1G", ValueType.size("16M", "1T"), "Exported size, rounded up to whole map units"),
    SPARE(GEOMETRY, "0.28", number(0.01, 2), "Extra NAND as a share of the size; open and reserved blocks come on top"),
    PROFILE(GEOMETRY, "mlc", choice(Profile.MLC), "The kind of drive; it sets the defaults of other settings"),
    PROFILE_EDITION(GEOMETRY, "2", whole(1, 2), "The profile as it is (2), or as it was before release 0.3 (1)"),
    CHIP(GEOMETRY, "mlc", ValueType.chip(), "The error model and timings; it sets the defaults of other settings"),
    CELL(GEOMETRY, "mlc", choice(Cell.MLC), "Two, one, three or four pages a wordline; it follows from the chip"),
    GRAY_MAP(GEOMETRY, MEASURED, ValueType.grayMap(), "What each level of a cell stands for"),
    PAGE_SIZE(GEOMETRY, "4K", ValueType.pageSize(), "NAND page"),
    MAP_UNIT(
            GEOMETRY,
            "auto",
            ValueType.pageSize().orAuto(),
            "What the map points at: the page size or 4K; auto is the page size, but at most 4K on TLC and QLC"),
    OOB_SHARE(GEOMETRY, "0.2", number(0.1, 0.5), "Out-of-band cells as a share of the page"),
    WORDLINES_PER_BLOCK(
            GEOMETRY,
            "auto",
            whole(4, 1024).orAuto(),
            "Erase unit; auto gives 8 on a 16M drive, 128 on 1G and 1024 on 1T"),
    CHANNELS(GEOMETRY, "8", whole(1, 64), "NAND channels"),
    RESERVED_BLOCKS(GEOMETRY, "24", whole(8, 1024), "Free blocks that GC keeps in hand"),
    PCM_SIZE(
            GEOMETRY,
            "auto",
            ValueType.size("128K", "1G").orAuto(),
            "PCM for data; auto is 32M, or 1/32 of a drive under 1G"),
    PCM_CHANNELS(GEOMETRY, "2", whole(1, 16), "PCM channels"),
    JOURNAL_SIZE(
            GEOMETRY,
            "auto",
            ValueType.size("96K", "256M").orAuto(),
            "PCM for the journal; auto is four times the map, from 4M to 256M"),
    SLC_CACHE(
            GEOMETRY,
            "0",
            ValueType.size("0", "256G").orShare(),
            "Further blocks that run at one bit a cell: the SLC area"),
    SLC_ROLE(
            GEOMETRY,
            "cache",
            choice(SlcRole.CACHE),
            "The SLC area takes all host writes, which are folded later, or only the map and flushed fragments"),
    MAP_CACHE(
            GEOMETRY,
            "all",
            ValueType.size("2K", "4G").or(ValueType.ALL),
            "RAM for the map; with less than all, the map's pages live in NAND and cost reads and wear"),
    ALLOCATION_UNIT(
            GEOMETRY, "0", ValueType.size("0", "64M"), "What a cheap card maps in place of pages; 0 is a page map"),
    OPEN_UNITS(
            GEOMETRY,
            "2",
            whole(1, 1024),
            "Allocation units that take writes; opening a further one closes the oldest, and copies the rest of it"),
    SMALL_WRITE_BUFFER(
            GEOMETRY,
            "0",
            ValueType.size("0", "64M"),
            "Room for each allocation unit to take scattered writes of one map unit, before one of them opens it"),
    ECC_BITS(GEOMETRY, "40", whole(1, 100), "Errors that the ECC corrects in each KiB"),
    SEED(GEOMETRY, "1", whole(0, Long.MAX_VALUE), "Seeds the scrambler and the raw bit errors"),

    PCM_MODE(POLICY, "tier", choice(PcmMode.TIER), "Which writes go to PCM"),
    SSW(POLICY, "8K", ValueType.size("0", "32M"), "Writes smaller than this go to PCM"),
    PIN(POLICY, "none", ValueType.ranges(), "Addresses whose writes go to PCM and stay there; at most half of it"),
    METADATA(
            POLICY,
            "auto",
            choice(MetadataMode.AUTO),
            "Whether the drive learns a filesystem's layout, and prefers PCM for its metadata"),
    COMPRESSION(
            POLICY,
            "lz4",
            choice(Compression.LZ4, Compression.NONE),
            "Compressor of each page; plain coding uses none"),
    CODING(POLICY, "dream2", choice(Coding.DREAM2, Coding.PLAIN), "How bits become cell levels"),
    CODE_PAGES(
            POLICY,
            "all",
            choice(CodePages.ALL),
            "With write-mostly, pages that are mostly read are stored plain, and read faster"),
    PACKING(
            POLICY,
            "pair",
            choice(PackingMode.PAIR),
            "As many pages a wordline as fit uncompressed, or as many as fit compressed"),
    FILL(POLICY, "auto", number(0.1, 1).orAuto(), "Share of a wordline that dense packing fills"),
    GC(
            POLICY,
            "greedy",
            ValueType.policy(BuiltInGc.GREEDY),
            "Which block is collected next; unless it is given, it follows separation"),
    GC_STEP_PAGES(POLICY, "32", whole(1, 4096), "Pages that one step of GC moves at most"),
    WEAR_LEVELING(
            POLICY,
            "stress",
            ValueType.policy(BuiltInLeveling.STRESS),
            "Which free block is opened next, and how wear is ranked"),
    LEVELING_GAP(POLICY, "0.1", number(0.01, 1), "A block whose wear lags the mean by this share has its data moved"),
    SEPARATION(
            POLICY,
            "on",
            ValueType.policy(BuiltInSeparation.ON).orBoolean(),
            "Which pages share blocks; on keeps hot data, cold data and GC survivors apart"),
    QUEUE_BATCH(POLICY, "32", whole(8, 255), "Commands that one dispatch carries at most"),
    QUEUE_TIMER_US(
            POLICY,
            "1000",
            number(1, 1e6),
            "Longest wait of a command for its dispatch, where command_us makes waiting worth while"),
    ECC(
            POLICY,
            "threshold",
            choice(EccMode.THRESHOLD),
            "Count errors against ecc_bits; store real parity and decode; or count against a soft limit too"),
    SOFT_ECC_BITS(
            POLICY,
            "auto",
            whole(1, 400).orAuto(),
            "Errors in each KiB that a soft read of ecc=ldpc corrects; auto is 105 for each 72 of ecc_bits"),
    READ_RETRY(
            POLICY,
            "off",
            choice(Ecc.Retry.OFF),
            "Step from the default read voltage each time, or from the block's last"),
    REFRESH_AT(
            POLICY,
            "0.75",
            number(0.1, 1),
            "A page is rewritten when a codeword's errors pass this share of what the ECC corrects"),
    RETIRE(POLICY, "on", onOff(), "Worn blocks leave service, and worn PCM ends the drive"),
    RATED_CYCLES(
            POLICY,
            "auto",
            whole(1, Ratings.MOST_CYCLES).orAuto(),
            "A datasheet's P/E cycles. If you give them, they alone end a block; auto is no rating"),
    RATED_TBW(
            POLICY,
            "auto",
            number(1e-6, 1e7).orAuto(),
            "A datasheet's terabytes written for a drive of this size, in place of rated_cycles"),
    TBW_WORKLOAD(POLICY, "jesd219", choice(TbwWorkload.JESD219), "The writes under which rated_tbw holds"),
    ASSUMED_CYCLES(
            POLICY,
            Ratings.NONE,
            whole(1, Ratings.MOST_CYCLES).or(Ratings.NONE),
            "The profile's rated_cycles, until you give a rating. Errors may end a block before these"),
    RETENTION_GOAL(
            POLICY,
            "0",
            ValueType.retention(),
            "A block retires when it could no longer hold data this long, unless you give a rating"),
    VARIATION(POLICY, "0", number(0, 2), "Standard deviation of ln RBER between wordlines; their mean stays as it is"),
    POWER_PROTECTION(POLICY, "on", onOff(), "With off, a flush must program what is buffered, padding and all"),
    MAP_LOG(
            POLICY,
            "0",
            number(0, 1),
            "Changes to a map in NAND that RAM gathers, as a share of its entries; with 0 each changes a page in map_cache"),
    REWRITE_WINDOW(
            POLICY,
            "0",
            ValueType.size("0", "4M"),
            "Without PCM, a page's rewrites within so many bytes of writes, and before a flush, are programmed once"),
    SLC_ENDURANCE(
            POLICY, "50000", whole(1, Ratings.MOST_CYCLES), "Cycles that a block of the SLC cache takes (assumed)"),
    PCM_ENDURANCE(POLICY, "1000000000", number(1, 1e15), "Writes that a sector of PCM takes"),
    RECOVERY(
            POLICY,
            "equations",
            choice(RecoveryModel.EQUATIONS),
            "How much threshold shift a resting cell sheds; table is a calibration"),
    TEMPERATURE(POLICY, "30", number(-40, 150), "Degrees Celsius in use, at which data ages"),
    STORAGE_TEMPERATURE(POLICY, "30", number(-40, 150), "Degrees Celsius at which the retention goal must be met"),

    DIES(TIMING, "1", whole(1, 64), "Dies on each channel"),
    PLANES(TIMING, "1", whole(1, 8), "Planes of a die, which can read or program side by side"),
    BUS_MB_S(TIMING, "0", ValueType.speed(), "Each channel's bus, in 10^6 bytes a second"),
    HOST_MB_S(TIMING, "0", ValueType.speed(), "The link to the host, likewise"),
    REQUEST_US(TIMING, "0", number(0, 1e6), "What a request holds the link for, beside its data"),
    COMMAND_US(TIMING, "0", number(0, 1e6), "What one dispatch to the device costs, whatever its number of commands"),
    WRITE_CACHE(
            TIMING,
            "0",
            ValueType.size("0", "1G"),
            "The drive's RAM for writes, which are answered once they are in it"),
    SUSPEND(TIMING, "off", onOff(), "A read of the host may interrupt a program or an erase"),
    SUSPEND_US(TIMING, "20", number(0, 1e6), "What that interruption takes (assumed)"),
    READ_LSB_US(TIMING, "48", number(0, 1e6), "Reading an LSB page, or an SLC page"),
    READ_CSB_US(TIMING, MEASURED, number(0, 1e6), "Reading the second page of three or four"),
    READ_CSB2_US(TIMING, FOUR_PAGES, number(0, 1e6), "Reading the third page of four"),
    READ_MSB_US(TIMING, "64", number(0, 1e6), "Reading an MSB page"),
    PROGRAM_LSB_US(TIMING, "850", number(0, 1e6), "Programming an LSB page, or an SLC page"),
    PROGRAM_CSB_US(TIMING, MEASURED, number(0, 1e6), "Programming the second page of three or four"),
    PROGRAM_CSB2_US(TIMING, FOUR_PAGES, number(0, 1e6), "Programming the third page of four"),
    PROGRAM_MSB_US(TIMING, "2300", number(0, 1e6), "Programming an MSB page"),
    ERASE_US(TIMING, "3000", number(0, 1e6), "Erasing a block"),
    SLC_READ_US(TIMING, "30", number(0, 1e6), "Reading a page of the SLC cache (assumed)"),
    SLC_PROGRAM_US(TIMING, "220", number(0, 1e6), "Programming one (assumed)"),
    RETRY_EXTRA_US(TIMING, "36", number(0, 1e6), "What a step of read retry takes beside reading the page again"),
    SOFT_READ_US(TIMING, "250", number(0, 1e6), "What a soft read adds (assumed)"),
    PCM_READ_US(TIMING, "1", number(0, 1e6), "Reading a PCM sector (assumed)"),
    PCM_WRITE_US(TIMING, "4", number(0, 1e6), "Writing a PCM sector (assumed)"),

    DAMAGE_11(PHYSICS, PAPERS, number(0.01, 1000), "Damage of the lowest level"),
    DAMAGE_10(PHYSICS, PAPERS, number(0.01, 1000), "Damage of the second level"),
    DAMAGE_00(PHYSICS, PAPERS, number(0.01, 1000), "Damage of the third level"),
    DAMAGE_01(PHYSICS, PAPERS, number(0.01, 1000), "Damage of the highest level"),
    STRESS_SCALE(PHYSICS, PAPERS, number(0.01, 1000), "k, in mV"),
    INTERFACE_TRAPS(PHYSICS, PAPERS, number(0.001, 100), "Factor of the interface traps"),
    INTERFACE_EXPONENT(PHYSICS, PAPERS, number(0.1, 1), "Exponent of the interface traps"),
    BULK_TRAPS(PHYSICS, PAPERS, number(0.001, 100), "Factor of the bulk traps"),
    BULK_EXPONENT(PHYSICS, PAPERS, number(0.1, 1), "Exponent of the bulk traps"),
    RECOVERY_CAP(PHYSICS, PAPERS, number(0, 0.99), "Largest share of the shift that recovery=equations sheds"),
    SHIFT_LIMIT_MV(PHYSICS, PAPERS, number(1, 10_000), "Threshold shift at which a cell fails"),
    BETA(PHYSICS, PAPERS, number(1, 5), "RBER grows as cycles to this power"),
    REFERENCE_RBER(PHYSICS, PAPERS, number(1e-9, 0.1), "RBER at reference_cycles"),
    REFERENCE_CYCLES(
            PHYSICS, PAPERS, number(1, 1e7), "Unrested cycles of random data at which the RBER is reference_rber"),
    CYCLE_STRETCH(PHYSICS, PAPERS, number(0.001, 1000), "Stretch of the RBER curve's cycle axis"),
    RETENTION_EXPONENT(PHYSICS, ChipScope.ALL, number(0.1, 2), "Retention errors grow as age to this power"),
    ACTIVATION_EV(PHYSICS, ChipScope.ALL, number(0, 2), "Activation energy of retention loss"),
    DISTURB_SCALE(PHYSICS, PAPERS, number(0, 1e-3), "Factor of read disturb"),
    DISTURB_CYCLE_EXPONENT(PHYSICS, PAPERS, number(0, 5), "Exponent of cycles in read disturb"),
    DISTURB_READ_EXPONENT(PHYSICS, PAPERS, number(0, 2), "Exponent of reads in read disturb"),
    RBER_FRESH(PHYSICS, MEASURED, number(1e-12, 0.1), "RBER of new data on a new chip"),
    RBER_CYCLE_SCALE(PHYSICS, MEASURED, number(1e-6, 1e6), "What 1,000 cycles add to the RBER, as a multiple of it"),
    RBER_CYCLE_EXPONENT(PHYSICS, MEASURED, number(0.1, 5), "What cycles add grows as their count to this power"),
    RBER_AGE_SCALE(PHYSICS, MEASURED, number(0, 1e6), "What a day at 25 degrees adds to the RBER, as a multiple of it"),
    MEASURED_CYCLES(
            PHYSICS,
            MEASURED,
            whole(0, 1_000_000_000),
            "The most cycles at which the chip was measured; 0 if it was not"),
    BOUNDARY_ERRORS(
            PHYSICS,
            MEASURED,
            ValueType.weights(),
            "Errors between each level and the next, in any unit; they give each page its share"),
    DISTURB_READS(PHYSICS, MEASURED, number(1, 1e12), "Reads of a block that add no errors"),
    RETRY_ONSET_RBER(
            PHYSICS, MEASURED, number(1e-12, 0.5), "RBER from which the best read voltage leaves the default one"),
    RETRY_SCALE(PHYSICS, MEASURED, number(0, 100), "Steps between the two at four times that RBER"),
    DEFAULT_VOLTAGE_RATIO(
            PHYSICS, MEASURED, number(1, 1000), "RBER at the default voltage over that at the best, after a year"),
    MISSED_VOLTAGE_RBER(
            PHYSICS, MEASURED, number(0, 0.5), "Least RBER of a read that is a step or more from the best voltage"),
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

    private final String key = name().toLowerCase(Locale.ROOT);
    private final Group group;
    private final ChipScope scope;

    private final String defaultValue;

    @SuppressWarnings("ImmutableEnumChecker") // Its function holds no state.
    private final ValueType kind;

    private final String description;

    Setting(Group group, String defaultValue, ValueType kind, String description) {
        this(group, ChipScope.ALL, defaultValue, kind, description);
    }

    Setting(Group group, ChipScope scope, ValueType kind, String description) {
        this(group, scope, "", kind, description);
    }

    Setting(Group group, ChipScope scope, String defaultValue, ValueType kind, String description) {
        this.group = group;
        this.scope = scope;
        this.defaultValue = defaultValue;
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
                "unknown setting '" + key + "'; " + hint + "'dreamdisk set --help' lists them");
    }

    public String key() {
        return key;
    }

    public Group group() {
        return group;
    }

    ChipScope scope() {
        return scope;
    }

    /** The default, or empty if the chips' files give it. */
    public String defaultValue() {
        return defaultValue;
    }

    /** Whether another value would make it another chip than the one that was modelled or measured. */
    public boolean isChipConstant() {
        return this == GRAY_MAP || (group == PHYSICS && this != TARGET_UBER);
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
        return description + (scope == ChipScope.ALL ? "" : " (" + scope.cells() + " only)") + ". Takes " + allowed()
                + "; default " + (defaultValue.isEmpty() ? "the chip's" : defaultValue) + ".";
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
