package dev.dreamdisk.dream.wordline;

import java.util.ArrayList;
import java.util.List;

/**
 * Turns a payload and its metadata into the cells of a wordline, and back. Coding takes two steps, because the ECC is
 * taken over the coded user cells and goes into the metadata. Decoding starts with the OOB, whose trailer holds the
 * zone sizes.
 *
 * <p>{@code key} and {@code cycle} seed the scrambler, and {@code cycle} also rotates the start address; decoding needs
 * the values that coding had. Arrays have {@link WordlineShape#SLACK_BYTES} to spare. Only {@link #zones} allocates.
 */
public final class WordlineCodec {
    private static final int USER_PART = 0;
    private static final int METADATA_PART = 1;
    private static final int TRAILER_PART = 2;

    private final WordlineShape shape;
    private final Workspace work;
    private final RotatingArea userArea;
    private final RotatingArea oobArea;
    private final AreaLayout user;
    private final AreaLayout oob;
    private Coding requested = Coding.PLAIN;
    private long lastCycle;
    private boolean trailerValid;

    public WordlineCodec(WordlineShape shape) {
        this.shape = shape;
        work = new Workspace(shape.userWords(), shape.planes());
        userArea = new RotatingArea(0, shape.userWords());
        oobArea = new RotatingArea(shape.userWords(), shape.oobWords());
        user = new AreaLayout(shape.userWords(), shape.planes());
        oob = new AreaLayout(shape.metadataWords(), shape.planes());
    }

    /** Codes the user cells. {@code firstPageBytes} is where the second page starts, which only BDC asks. */
    public void encodeUser(
            Coding coding, byte[] payload, int payloadBytes, int firstPageBytes, long key, long cycle, Cells out) {
        requested = coding;
        work.turnBits = userArea.turnBits(cycle);
        encode(user, payload, payloadBytes, firstPageBytes, Scrambler.seed(key, cycle, USER_PART));
        userArea.store(work, cycle, out);
    }

    /** Codes the metadata as the {@link #encodeUser} just before coded the payload, and adds the trailer. */
    public void encodeOob(byte[] metadata, int metadataBytes, long key, long cycle, Cells out) {
        work.turnBits = oobArea.turnBits(cycle);
        encode(oob, metadata, metadataBytes, metadataBytes / 2, Scrambler.seed(key, cycle, METADATA_PART));
        long seed = Scrambler.seed(key, cycle, TRAILER_PART);
        work.lsb[oob.words] = user.pack() ^ Scrambler.mask(seed, 0);
        lastTrailerPlane()[shape.oobWords() - 1] = oob.pack() ^ Scrambler.mask(seed, 1);
        for (int page = 2; page < shape.planes(); page++) {
            work.planes[page][oob.words] = Scrambler.mask(seed, page);
        }
        oobArea.store(work, cycle, out);
        lastCycle = cycle;
        trailerValid = true;
    }

    /** Returns the metadata's length, or -1 if the trailer is nonsense. No cell contents make it throw. */
    public <E extends Exception> int decodeOob(CellSource<E> cells, long key, long cycle, byte[] metadataOut) throws E {
        return decodeOob(cells, key, cycle, 0, metadataOut);
    }

    /**
     * Decodes the OOB, but may leave out the metadata's last {@code unwantedBytes}. Returns the metadata's length, or
     * -1 if the trailer is nonsense.
     */
    public <E extends Exception> int decodeOob(
            CellSource<E> cells, long key, long cycle, int unwantedBytes, byte[] metadataOut) throws E {
        int last = shape.oobWords() - 1;
        work.needNothing();
        work.need(0, oob.words, oob.words + 1);
        work.need(shape.planes() == 1 ? 0 : 1, last, last + 1);
        oobArea.load(cells, cycle, work);
        long seed = Scrambler.seed(key, cycle, TRAILER_PART);
        lastCycle = cycle;
        trailerValid = user.unpack(work.lsb[oob.words] ^ Scrambler.mask(seed, 0))
                && oob.unpack(lastTrailerPlane()[last] ^ Scrambler.mask(seed, 1));
        if (!trailerValid) {
            return -1;
        }
        decode(
                cells,
                oob,
                oobArea,
                0,
                oob.bytes - unwantedBytes,
                Scrambler.seed(key, cycle, METADATA_PART),
                metadataOut);
        return oob.bytes;
    }

    /**
     * After {@link #decodeOob}, restores the payload's bytes in {@code [fromByte, toByte)}, and up to 7 on each side,
     * at their own offsets. Bytes past the payload's end are not restored. No cell contents make it throw.
     */
    public <E extends Exception> void decodeUser(
            CellSource<E> cells, long key, long cycle, int fromByte, int toByte, byte[] payloadOut) throws E {
        if (trailerValid) {
            lastCycle = cycle;
            decode(cells, user, userArea, fromByte, toByte, Scrambler.seed(key, cycle, USER_PART), payloadOut);
        }
    }

    /** The coding of the last wordline's user cells: DREAM-8 where shaping was asked for and did not fit. */
    public Coding coding() {
        return user.coding;
    }

    /** The length of the last wordline's payload, or 0 if its trailer was nonsense. */
    public int payloadBytes() {
        return trailerValid ? user.bytes : 0;
    }

    /** The last wordline's zones, each area's from its start address on. The last one is the uncoded trailer. */
    public List<Zone> zones() {
        List<Zone> zones = new ArrayList<>();
        if (trailerValid) {
            user.code().zones(user, sink("user", userArea, zones));
            AreaCode.ZoneSink oobSink = sink("oob", oobArea, zones);
            oob.code().zones(oob, oobSink);
            oobSink.zone(oob.words, shape.oobWords(), shape.planes());
        }
        return zones;
    }

    private void encode(AreaLayout layout, byte[] source, int bytes, int firstPageBytes, long seed) {
        AreaCode code = layout.plan(requested, bytes, firstPageBytes);
        Scrambler.scramble(source, bytes, seed, work.stream, code.streamWords(layout));
        if (!code.encode(layout, work)) {
            layout.plan(Coding.DREAM8, bytes, firstPageBytes).encode(layout, work);
        }
    }

    private <E extends Exception> void decode(
            CellSource<E> cells,
            AreaLayout layout,
            RotatingArea cellArea,
            int fromByte,
            int toByte,
            long seed,
            byte[] target)
            throws E {
        int fromWord = Math.max(0, fromByte) / Long.BYTES;
        int toWord = Bits.ceilDiv(Math.min(toByte, layout.bytes), Long.BYTES);
        if (fromWord < toWord) {
            AreaCode code = layout.code();
            work.needNothing();
            code.need(layout, work, fromWord, toWord);
            cellArea.load(cells, lastCycle, work);
            work.turnBits = cellArea.turnBits(lastCycle);
            code.decode(layout, work, fromWord, toWord);
            Scrambler.unscramble(work.stream, fromWord, toWord, seed, target);
        }
    }

    private long[] lastTrailerPlane() {
        return shape.planes() == 1 ? work.lsb : work.msb;
    }

    private AreaCode.ZoneSink sink(String area, RotatingArea cellArea, List<Zone> zones) {
        return (fromWord, toWord, bitsPerCell) -> {
            if (fromWord < toWord) {
                int startCell = cellArea.planeWord(lastCycle, fromWord) * Long.SIZE;
                zones.add(new Zone(area, startCell, (toWord - fromWord) * Long.SIZE, bitsPerCell));
            }
        };
    }
}
