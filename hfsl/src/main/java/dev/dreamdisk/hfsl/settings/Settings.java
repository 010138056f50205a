package dev.dreamdisk.hfsl.settings;

import static dev.dreamdisk.hfsl.settings.Setting.CELL;
import static dev.dreamdisk.hfsl.settings.Setting.CHANNELS;
import static dev.dreamdisk.hfsl.settings.Setting.JOURNAL_SIZE;
import static dev.dreamdisk.hfsl.settings.Setting.PAGE_SIZE;
import static dev.dreamdisk.hfsl.settings.Setting.PCM_SIZE;
import static dev.dreamdisk.hfsl.settings.Setting.SIZE;
import static dev.dreamdisk.hfsl.settings.Setting.WORDLINES_PER_BLOCK;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.wear.Ecc;
import dev.dreamdisk.model.wear.RecoveryModel;
import dev.dreamdisk.model.wear.WearModel;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A value for every setting that the chip has, checked against each other. Immutable. Refusals are {@link IllegalArgumentException}s. */
public final class Settings {
    private static final long KIB = 1024;
    private static final long MIB = 1024 * KIB;
    private static final ValueType STORED_SIZES = ValueType.size("256K", "1T");

    /** Early in life a few cycles are a large share of the mean, and not worth moving data for. */
    private static final double LEVELING_SLACK_CYCLES = 2;

    /**
     * The slack as a share of a block's life. A stream policy leaves cold data alone on purpose, and the drives that
     * {@code separation=off} follows show no sign of moving it in their first overwrites.
     */
    private static final double LEVELING_SLACK_LIFE = 0.01;

    /** The fewest blocks in an allocation unit, unless the drive would then have too many. */
    private static final int BLOCKS_PER_UNIT = 8;

    private static final int MOST_UNIT_BLOCKS = Geometry.MAX_BLOCKS / 4;

    private final Map<Setting, String> values;

    private Settings(Map<Setting, String> values) {
        this.values = values;
    }

    /** The defaults, overridden by each layer in turn: a profile, say, and then the command line. */
    @SafeVarargs
    public static Settings of(Map<String, String>... layers) {
        Map<Setting, String> values = new EnumMap<>(Setting.class);
        for (Map<String, String> layer : layers) {
            values.putAll(parse(layer));
        }
        return complete(values);
    }

    private static Map<Setting, String> parse(Map<String, String> typed) {
        Map<Setting, String> values = new EnumMap<>(Setting.class);
        typed.forEach((key, value) ->
                values.put(Setting.named(key), Setting.named(key).normalize(value)));
        return values;
    }

    /** Settings as an image holds them. The format allows smaller drives than users may create, which keeps tests quick. */
    public static Settings stored(Map<String, String> stored) {
        Map<Setting, String> values = new EnumMap<>(Setting.class);
        stored.forEach((key, value) -> {
            Setting setting = Setting.named(key);
            values.put(setting, setting == SIZE ? STORED_SIZES.normalizer().apply(value) : setting.normalize(value));
        });
        return complete(values);
    }

    private static Settings complete(Map<Setting, String> values) {
        Set<Setting> given = Set.copyOf(values.keySet());
        ChipDefaults.complete(values);
        Settings settings = new Settings(values);
        if (!given.contains(Setting.GC)) {
            values.put(Setting.GC, settings.usualGc());
        }
        settings.resolveGeometry();
        Ratings.complete(settings, values, given);
        SettingRules.check(settings);
        return settings;
    }

    /**
     * These settings with some changed. Geometry and physics may be named only with the values they have. A
     * {@code gc} that is the usual one for the {@code separation} follows it, and a rating replaces any other.
     */
    public Settings change(Map<String, String> changes) {
        Map<String, String> changed = asMap();
        changed.remove(Setting.GC.key(), usualGc());
        Ratings.forget(this, parse(changes), changed);
        changes.forEach((key, value) -> {
            Setting setting = Setting.named(key);
            ChipDefaults.requireScope(setting, cell());
            changed.put(setting.key(), value);
            if (!setting.group().changeable() && !resolvesToItself(setting, value)) {
                throw new IllegalArgumentException(setting.key() + " is fixed at " + text(setting) + " because "
                        + setting.group().whyFixed() + "; create a new image to change it");
            }
        });
        return stored(changed);
    }

    /** Every key with its value, in the order of {@link Setting}. */
    public Map<String, String> asMap() {
        Map<String, String> map = new LinkedHashMap<>();
        values.forEach((setting, value) -> map.put(setting.key(), value));
        return map;
    }

    public String text(Setting setting) {
        return Objects.requireNonNull(values.get(setting));
    }

    public long bytes(Setting setting) {
        return Sizes.parse(text(setting));
    }

    public int whole(Setting setting) {
        return Integer.parseInt(text(setting));
    }

    public double number(Setting setting) {
        return Double.parseDouble(text(setting));
    }

    /** Whether a setting that takes on or off is on. */
    public boolean isOn(Setting setting) {
        return text(setting).equals(ValueType.ON);
    }

    /** Whether a setting is left at {@code auto}. Geometry never is, as it is worked out when the settings are made. */
    public boolean isAuto(Setting setting) {
        return text(setting).equals(ValueType.AUTO);
    }

    public long seed() {
        return Long.parseLong(text(Setting.SEED));
    }

    public Profile profile() {
        return choice(Setting.PROFILE, Profile.class);
    }

    /** Whether they began from an earlier edition of their profile. */
    public boolean hasEarlierProfile() {
        return !text(Setting.PROFILE_EDITION).equals(Setting.PROFILE_EDITION.defaultValue());
    }

    public PcmMode pcmMode() {
        return choice(Setting.PCM_MODE, PcmMode.class);
    }

    public Coding coding() {
        return choice(Setting.CODING, Coding.class);
    }

    public CodePages codePages() {
        return choice(Setting.CODE_PAGES, CodePages.class);
    }

    public PackingMode packing() {
        return choice(Setting.PACKING, PackingMode.class);
    }

    public EccMode ecc() {
        return choice(Setting.ECC, EccMode.class);
    }

    public Ecc.Retry readRetry() {
        return choice(Setting.READ_RETRY, Ecc.Retry.class);
    }

    public RecoveryModel recovery() {
        return choice(Setting.RECOVERY, RecoveryModel.class);
    }

    /** The compression in force. Plain coding stands for a conventional drive, which does not compress. */
    public Compression compression() {
        return coding() == Coding.PLAIN ? Compression.NONE : choice(Setting.COMPRESSION, Compression.class);
    }

    /** Empty if {@code gc} names a user's class. */
    public Optional<BuiltInGc> gc() {
        return builtIn(Setting.GC, BuiltInGc.class);
    }

    /** Empty if {@code wear_leveling} names a user's class. */
    public Optional<BuiltInLeveling> wearLeveling() {
        return builtIn(Setting.WEAR_LEVELING, BuiltInLeveling.class);
    }

    /** Empty if {@code separation} names a user's class. */
    public Optional<BuiltInSeparation> separation() {
        return builtIn(Setting.SEPARATION, BuiltInSeparation.class);
    }

    /** Whether {@code separation} names a stream policy, built in or a user's, and is not just on or off. */
    public boolean hasStreamPolicy() {
        return separation()
                .map(scheme -> scheme != BuiltInSeparation.ON && scheme != BuiltInSeparation.OFF)
                .orElse(true);
    }

    /** Whether {@code map_cache} is a size, and not {@code all}. */
    public boolean keepsMapInNand() {
        return !text(Setting.MAP_CACHE).equals(ValueType.ALL);
    }

    /** Whether the drive has an SLC area that takes all the host's writes. */
    public boolean cachesInSlc() {
        return bytes(Setting.SLC_CACHE) > 0 && choice(Setting.SLC_ROLE, SlcRole.class) == SlcRole.CACHE;
    }

    /** Whether it has one that takes only the map and flushed fragments. */
    public boolean keepsMetadataInSlc() {
        return bytes(Setting.SLC_CACHE) > 0 && !cachesInSlc();
    }

    /** What messages call the blocks that run at one bit a cell. */
    public String slcName() {
        return keepsMetadataInSlc() ? "SLC area" : "SLC cache";
    }

    public Geometry geometry() {
        return DeviceSettings.geometry(this);
    }

    /** The blocks that the exported size fills. */
    public int dataBlocks() {
        long blockBytes = bytes(Setting.PAGE_SIZE) * cell().planes() * whole(Setting.WORDLINES_PER_BLOCK);
        return (int) ((bytes(Setting.SIZE) + blockBytes - 1) / blockBytes);
    }

    /** The cycles by which a block may lag the mean beyond {@code leveling_gap}, before its data is moved. */
    public double levelingSlackCycles(WearModel model) {
        return separation().equals(Optional.of(BuiltInSeparation.ON))
                ? LEVELING_SLACK_CYCLES
                : Math.max(LEVELING_SLACK_CYCLES, LEVELING_SLACK_LIFE * model.limitCycles());
    }

    public Cell cell() {
        return choice(CELL, Cell.class);
    }

    /** Whether the chip's errors are fitted to measurements, and not the papers' model. */
    public boolean hasMeasuredChip() {
        return cell().isMeasured();
    }

    /** Whether the chip is a built-in one, with none of its constants changed. */
    public boolean hasBuiltInChip() {
        return ChipDefaults.isBuiltIn(this);
    }

    /** Whether PCM takes the host's data. */
    public boolean hasPcm() {
        return pcmMode() != PcmMode.OFF;
    }

    public boolean learnsLayout() {
        return choice(Setting.METADATA, MetadataMode.class) == MetadataMode.AUTO;
    }

    public boolean prefersPcmForMetadata() {
        return hasPcm() && learnsLayout();
    }

    public boolean compresses() {
        return compression() != Compression.NONE;
    }

    public boolean packsDensely() {
        return packing() == PackingMode.DENSE;
    }

    public boolean decodesSoftly() {
        return ecc() == EccMode.LDPC;
    }

    /** A user's policy is taken to level wear. */
    public boolean levelsWear() {
        return !wearLeveling().equals(Optional.of(BuiltInLeveling.NONE));
    }

    /** Whether the drive tries to keep pages that die together in the same blocks. */
    public boolean separates() {
        return !separation().equals(Optional.of(BuiltInSeparation.OFF));
    }

    public List<ByteRange> pinned() {
        return ByteRange.parseAll(text(Setting.PIN));
    }

    /** Whether the drive maps allocation units in place of pages. */
    public boolean mapsAllocationUnits() {
        return bytes(Setting.ALLOCATION_UNIT) > 0;
    }

    /** One in so many scattered writes of a page opens its allocation unit. */
    public int smallWritesPerUnit() {
        return (int) (bytes(Setting.SMALL_WRITE_BUFFER) / bytes(Setting.MAP_UNIT)) + 1;
    }

    /** Whether the user gave {@code rated_cycles} or {@code rated_tbw}. */
    public boolean hasGivenRating() {
        return Ratings.isGiven(this);
    }

    /** The same drive with any {@code rated_tbw} turned into cycles, which still hold for another size or spare room. */
    public Settings withRatingInCycles() {
        return isAuto(Setting.RATED_TBW)
                ? this
                : change(Map.of(Setting.RATED_CYCLES.key(), Long.toString((long) Ratings.cycles(this))));
    }

    TbwWorkload tbwWorkload() {
        return choice(Setting.TBW_WORKLOAD, TbwWorkload.class);
    }

    /** The wear model that these settings describe. It is costly to build, so keep it. */
    public WearModel wearModel() {
        return WearSettings.model(this);
    }

    /** The value of {@code gc} that suits the {@code separation}. */
    private String usualGc() {
        return ValueType.spell(separation().map(BuiltInSeparation::usualGc).orElse(BuiltInGc.GREEDY));
    }

    /** Whether the value would have given this drive: auto may, and so may a size that is rounded. */
    private boolean resolvesToItself(Setting setting, String value) {
        Settings other = new Settings(new EnumMap<>(values));
        other.values.put(setting, setting.normalize(value));
        other.resolveGeometry();
        return other.text(setting).equals(text(setting));
    }

    private void resolveGeometry() {
        values.replace(
                Setting.MAP_UNIT,
                ValueType.AUTO,
                cell().isMeasured() && bytes(PAGE_SIZE) > 4 * KIB ? "4K" : text(PAGE_SIZE));
        long unitBytes = bytes(Setting.MAP_UNIT);
        long pages = (bytes(SIZE) + unitBytes - 1) / unitBytes;
        values.put(SIZE, Sizes.format(pages * unitBytes));
        // At least 1,024 blocks where the drive allows, so that GC has a choice, and few enough to scan.
        long wordlines = bytes(SIZE) / bytes(PAGE_SIZE) / cell().planes();
        long perBlock = Math.max(clamp(wordlines / 1024, 8, 256), Math.min(wordlines / 65_536, 1024));
        long unitWordlines = bytes(Setting.ALLOCATION_UNIT) / bytes(PAGE_SIZE) / cell().planes();
        if (unitWordlines > 0) {
            // A card erases whole units and collects no garbage. With small blocks, a rewritten unit leaves GC next to
            // nothing.
            perBlock = clamp(unitWordlines / BLOCKS_PER_UNIT, Math.max(4, wordlines / MOST_UNIT_BLOCKS), perBlock);
        }
        values.replace(WORDLINES_PER_BLOCK, ValueType.AUTO, Long.toString(Long.highestOneBit(perBlock)));
        values.replace(
                PCM_SIZE,
                ValueType.AUTO,
                Sizes.format(clamp(bytes(SIZE) / 32, SettingRules.minPcmBytes(this), 32 * MIB)));
        values.replace(
                JOURNAL_SIZE,
                ValueType.AUTO,
                Sizes.format(clamp(
                        4 * Long.BYTES * pages,
                        Math.max(4 * MIB, SettingRules.minJournalBytes(whole(CHANNELS))),
                        256 * MIB)));
        String cache = text(Setting.SLC_CACHE);
        if (cache.endsWith("%")) {
            double share = Double.parseDouble(cache.substring(0, cache.length() - 1)) / 100;
            values.put(Setting.SLC_CACHE, Sizes.format((long) Math.ceil(share * (double) bytes(SIZE) / MIB) * MIB));
        }
        for (Setting area : List.of(PCM_SIZE, JOURNAL_SIZE)) {
            values.put(area, Sizes.format(bytes(area) / (16 * KIB) * (16 * KIB)));
        }
    }

    private static long clamp(long value, long min, long max) {
        return Math.max(min, Math.min(max, value));
    }

    private <E extends Enum<E>> E choice(Setting setting, Class<E> type) {
        return builtIn(setting, type).orElseThrow();
    }

    private <E extends Enum<E>> Optional<E> builtIn(Setting setting, Class<E> type) {
        return Stream.of(type.getEnumConstants())
                .filter(constant -> ValueType.spell(constant).equals(text(setting)))
                .findFirst();
    }
}
