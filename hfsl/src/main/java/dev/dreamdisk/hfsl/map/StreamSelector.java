package dev.dreamdisk.hfsl.map;

import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.PolicyException;
import dev.dreamdisk.hfsl.api.StreamPolicy;
import dev.dreamdisk.hfsl.settings.DeviceSettings;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.space.BlockCursor;
import dev.dreamdisk.hfsl.space.Blocks;
import dev.dreamdisk.hfsl.space.StreamIds;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each page that goes to NAND its kind and its stream. The stream is that of its kind, unless {@code separation}
 * names a {@link StreamPolicy}. That is asked before anything of the page changes.
 */
public final class StreamSelector {
    /** Where a page goes. Its kind decides its coding, and which free block is opened for it. */
    public record Route(DataClass data, int stream) {}

    private static final Route[][] ROUTES = Arrays.stream(DataClass.values())
            .map(data -> IntStream.range(0, StreamIds.COUNT)
                    .mapToObj(stream -> new Route(data, stream))
                    .toArray(Route[]::new))
            .toArray(Route[][]::new);

    private final PageUsage usage;
    private final Blocks blocks;
    private final BlockCursor cursor;
    private final @Nullable StreamPolicy policy;
    private final String named;
    private final PageAges ages;
    private final HeldWrites held = new HeldWrites();
    private final boolean hasCache;
    private final int mapStream;
    private final int streams;

    /**
     * The streams in use. They are fewer than the policy's if the reserved blocks are too small for all, and neighbours
     * then share.
     */
    private final int usableStreams;

    /** The blocks that are being emptied on purpose, and so do not die by themselves. */
    private final BitSet emptying = new BitSet();

    public StreamSelector(
            DriveSpec spec,
            PageMap map,
            PageUsage usage,
            Blocks blocks,
            BlockCursor cursor,
            @Nullable StreamPolicy policy) {
        this.usage = usage;
        this.blocks = blocks;
        this.cursor = cursor;
        this.policy = policy;
        named = Setting.SEPARATION.key() + "=" + spec.settings().text(Setting.SEPARATION);
        hasCache = spec.settings().cachesInSlc();
        mapStream = spec.settings().keepsMetadataInSlc() ? StreamIds.CACHE : StreamIds.MAP;
        streams = policy == null ? 0 : policy.streams();
        usableStreams = Math.min(streams, DeviceSettings.policyStreams(spec.settings()));
        ages = new PageAges(spec, map, blocks, streams);
        if (policy != null) {
            blocks.whenEmptied(this::noteEmptied);
            policy.start(ages);
        }
    }

    /** Routes a page that the host is writing, and counts the write. */
    public Route ofWritten(int page, long requestBytes, Hint hint) {
        usage.noteWrite(page);
        if (hasCache) {
            noteHeld(page, requestBytes, hint);
            return route(usage.classifyWritten(page, hint), StreamIds.CACHE);
        }
        DataClass data = classifyArriving(page, hint);
        if (policy == null) {
            return route(data, StreamIds.of(data));
        }
        held.forget(page);
        return ofArriving(page, data, policy.written(page, requestBytes, hint, ages));
    }

    /** Keeps the request of a page that goes to PCM or the SLC cache, for the policy to see when it leaves. */
    public void noteHeld(int page, long requestBytes, Hint hint) {
        if (policy != null) {
            held.note(page, requestBytes, hint);
        }
    }

    /** Routes a page that leaves PCM or the SLC cache. */
    public Route ofPassedOn(int page) {
        if (page >= ages.pages()) {
            return route(DataClass.HOT, StreamIds.MAP);
        }
        DataClass data = classifyArriving(page, Hint.NONE);
        return policy == null
                ? route(data, StreamIds.of(data))
                : ofArriving(page, data, held.askAbout(page, policy, ages));
    }

    /**
     * Routes a page that is moved. When room is {@code scarce}, a policy's pages share one stream, so that few wait and
     * hold back their block.
     */
    public Route ofMoved(int page, boolean byLeveling, boolean scarce) {
        if (page >= ages.pages()) {
            return route(DataClass.HOT, StreamIds.MAP);
        }
        DataClass data = usage.classifyMoved(page, byLeveling);
        if (policy == null) {
            return route(data, StreamIds.of(data));
        }
        int stream = checked(policy.moved(page, ages));
        ages.noteMove(page, stream);
        return scarce && data != DataClass.READ_MOSTLY
                ? route(data, StreamIds.of(DataClass.SURVIVOR))
                : ofChosen(data, stream);
    }

    /** The copies that close an allocation unit join the host's pages, as on a card. */
    public static Route ofMerged() {
        return route(DataClass.HOT, StreamIds.of(DataClass.HOT));
    }

    /** Routes a page of the map that has changed. */
    public Route ofMapPage() {
        return route(DataClass.HOT, mapStream);
    }

    /**
     * On a drive that separates nothing, where wear levelling copies this block's wordlines as they are; otherwise null.
     * Packing the live pages together would sort static from changing data, and the one stream would spread them over
     * every block. A block with holes may still be changing, so it keeps away from those without.
     */
    public @Nullable Route ofCopied(int block) {
        if (!usage.hasOneKind()) {
            return null;
        }
        boolean holes = cursor.at(block).validShare() < 1;
        return route(DataClass.STATIC, StreamIds.of(holes ? DataClass.SURVIVOR : DataClass.STATIC));
    }

    /** Tells the policy of a trim. Call it before the page is unmapped. */
    public void noteTrim(int page) {
        if (policy != null) {
            policy.trimmed(page, ages);
            ages.noteTrim(page);
            held.forget(page);
        }
    }

    /** Notes that a block is about to be emptied, and tells the policy if GC chose it. */
    public void noteEmptying(int block, boolean byGc) {
        if (policy != null && byGc && !emptying.get(block)) {
            policy.reclaimed(cursor.at(block));
        }
        emptying.set(block);
    }

    private void noteEmptied(int block) {
        noteEmptying(block, block < blocks.count());
        emptying.clear(block);
    }

    private DataClass classifyArriving(int page, Hint hint) {
        DataClass data = usage.classifyWritten(page, hint);
        blocks.ages().countWrite();
        return data;
    }

    private Route ofArriving(int page, DataClass data, int stream) {
        ages.noteWrite(page, checked(stream));
        return ofChosen(data, stream);
    }

    /** A wordline has one coding, so pages that are stored plain keep to themselves. */
    private Route ofChosen(DataClass data, int stream) {
        return route(
                data,
                data == DataClass.READ_MOSTLY
                        ? StreamIds.of(data)
                        : StreamIds.POLICY + stream * usableStreams / streams);
    }

    private int checked(int stream) {
        if (stream < 0 || stream >= streams) {
            throw new PolicyException(
                    named + " chose stream " + stream + ", but its streams are 0 to " + (streams - 1));
        }
        return stream;
    }

    @SuppressWarnings("EnumOrdinal")
    private static Route route(DataClass data, int stream) {
        return ROUTES[data.ordinal()][stream];
    }
}
