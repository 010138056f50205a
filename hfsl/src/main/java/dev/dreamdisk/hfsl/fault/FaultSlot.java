package dev.dreamdisk.hfsl.fault;

import dev.dreamdisk.hfsl.api.ActiveFault;
import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.model.store.Region;
import dev.dreamdisk.model.wear.KeyedRandom;
import java.util.List;

/**
 * One fault, and how far it has run.
 *
 * <pre>
 *    0      1      2      3     4        5        6         7           8         9         10      11        12
 * | id | kind | start | end | count | chance | delay | after writes | seed | writes to go | hits | draws | healed |
 * </pre>
 *
 * <p>A power cut has no delay. Word 6 is its tear in bytes, or 0 for the default.
 */
final class FaultSlot {
    static final int WORDS = 13;

    /** In the order of their numbers in the image. */
    private static final List<Fault.Kind> KINDS = List.of(
            Fault.Kind.READ_ERROR,
            Fault.Kind.WRITE_ERROR,
            Fault.Kind.CORRUPT,
            Fault.Kind.SLOW,
            Fault.Kind.READ_ONLY,
            Fault.Kind.POWER_CUT,
            Fault.Kind.FLUSH_ERROR,
            Fault.Kind.DROP_WRITES);

    final int place;
    final long id;
    final Fault fault;
    long writesToGo;
    long hits;
    long healedSectors;
    private long draws;

    FaultSlot(int place, long id, Fault fault) {
        this.place = place;
        this.id = id;
        this.fault = fault;
        writesToGo = fault.afterWrites();
    }

    /** Throws {@link IllegalArgumentException} for words that are no fault. */
    static FaultSlot load(int place, Region words) {
        if (words.get(1) < 0 || words.get(1) >= KINDS.size()) {
            throw new IllegalArgumentException("there is no kind " + words.get(1));
        }
        Fault.Kind kind = KINDS.get((int) words.get(1));
        boolean tears = kind == Fault.Kind.POWER_CUT && words.get(6) != 0;
        FaultSlot slot = new FaultSlot(
                place,
                words.get(0),
                new Fault(
                        kind,
                        words.get(2),
                        words.get(3),
                        words.get(4),
                        Double.longBitsToDouble(words.get(5)),
                        tears ? 0 : words.get(6),
                        words.get(7),
                        words.get(8),
                        tears ? words.get(6) : Fault.DEFAULT_TEAR_BYTES));
        slot.writesToGo = words.get(9);
        slot.hits = words.get(10);
        slot.draws = words.get(11);
        slot.healedSectors = words.get(12);
        return slot;
    }

    long[] words() {
        return new long[] {
            id,
            KINDS.indexOf(fault.kind()),
            fault.start(),
            fault.end(),
            fault.count(),
            Double.doubleToLongBits(fault.chance()),
            fault.tearBytes() == Fault.DEFAULT_TEAR_BYTES ? fault.delayNanos() : fault.tearBytes(),
            fault.afterWrites(),
            fault.seed(),
            writesToGo,
            hits,
            draws,
            healedSectors
        };
    }

    /** Whether the fault is of this kind, has begun, and overlaps the request. */
    boolean meets(Fault.Kind kind, long offset, long length) {
        return fault.kind() == kind
                && writesToGo <= 0
                && length > 0
                && offset < fault.end()
                && offset + length > fault.start();
    }

    boolean isHealedByWrites() {
        return fault.kind() == Fault.Kind.READ_ERROR || fault.kind() == Fault.Kind.CORRUPT;
    }

    /** Draws whether the fault hits the next request to which it applies. The draws follow from the seed alone. */
    boolean draw() {
        return KeyedRandom.uniform(KeyedRandom.mix(fault.seed()) + ++draws * KeyedRandom.STRIDE) < fault.chance();
    }

    long bytes() {
        return fault.end() - fault.start() - healedSectors * PageGrid.SECTOR_BYTES;
    }

    boolean isSpent() {
        return hits >= fault.count() || bytes() <= 0;
    }

    ActiveFault view() {
        return new ActiveFault(id, fault, writesToGo, hits, bytes());
    }
}
