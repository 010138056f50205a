package dev.dreamdisk.hfsl.fault;

import dev.dreamdisk.hfsl.api.ActiveFault;
import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.settings.Sizes;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.store.Region;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The faults that are set. They change in memory, so that a read commits nothing, until {@link #save}. */
public final class FaultTable {
    static final int MAX_FAULTS = 32;

    /** The last id, and then the slots. */
    public static final int WORDS = 1 + MAX_FAULTS * FaultSlot.WORDS;

    private final long sizeBytes;
    private final Region words;
    private final Counters counters;

    /** The faults, oldest first. The list is replaced and never changed, so that a loop over it may use up a fault. */
    private List<FaultSlot> slots;

    private boolean changed;
    private boolean countChanged;
    private boolean readOnly;

    /** {@code name} is the image's, for the message. */
    public FaultTable(PageGrid grid, Region words, Counters counters, String name) throws ImageException {
        sizeBytes = grid.sizeBytes();
        this.words = words;
        this.counters = counters;
        List<FaultSlot> stored = new ArrayList<>();
        try {
            for (int place = 0; place < MAX_FAULTS; place++) {
                if (wordsOf(place).get(0) != 0) {
                    stored.add(FaultSlot.load(place, wordsOf(place)));
                }
            }
            stored.forEach(slot -> requireInside(slot.fault.start(), slot.fault.end()));
        } catch (IllegalArgumentException impossible) {
            throw ImageException.damaged(name, "it has an injected fault that cannot be: " + impossible.getMessage());
        }
        slots = stored.stream()
                .sorted(Comparator.comparingLong(slot -> slot.id))
                .toList();
        readOnly = slots.stream().anyMatch(this::refusesAll);
    }

    /** The fault as it would be set: with its range in whole sectors of this drive. A refusal is an {@link IllegalArgumentException}. */
    public Fault check(Fault fault) {
        long end = fault.end() == Fault.TO_THE_END ? sizeBytes : fault.end();
        requireInside(fault.start(), end);
        if (fault.kind() == Fault.Kind.FLUSH_ERROR && end - fault.start() < sizeBytes) {
            throw new IllegalArgumentException("a flush has no address, so flush-error takes no range");
        }
        if (slots.size() == MAX_FAULTS) {
            throw new IllegalArgumentException(
                    "the drive has " + MAX_FAULTS + " faults, which is the limit; clear some");
        }
        return fault.withRange(
                fault.start() & -PageGrid.SECTOR_BYTES, end + PageGrid.SECTOR_BYTES - 1 & -PageGrid.SECTOR_BYTES);
    }

    /** Sets a fault that has passed {@link #check}. */
    public ActiveFault add(Fault fault) {
        long id = nextId();
        int place = IntStream.range(0, MAX_FAULTS)
                .filter(free -> slots.stream().noneMatch(slot -> slot.place == free))
                .findFirst()
                .orElseThrow();
        FaultSlot slot = new FaultSlot(place, id, fault.seed() == Fault.OWN_SEED ? fault.withSeed(id) : fault);
        slots = Stream.concat(slots.stream(), Stream.of(slot)).toList();
        update();
        return slot.view();
    }

    /** Uses up an id. */
    public long nextId() {
        words.set(0, words.get(0) + 1);
        return words.get(0);
    }

    /** Removes the matching faults, and returns them. */
    public List<ActiveFault> clear(Predicate<ActiveFault> which) {
        List<ActiveFault> removed = list().stream().filter(which).toList();
        slots = slots.stream().filter(slot -> !which.test(slot.view())).toList();
        update();
        return removed;
    }

    public List<ActiveFault> list() {
        return slots.stream().map(FaultSlot::view).toList();
    }

    /** Whether a fault refuses every write. */
    public boolean isReadOnly() {
        return readOnly;
    }

    /** Whether a fault with a count has had a hit that is not saved. */
    public boolean wantsSaving() {
        return countChanged;
    }

    /** Makes the faults as they are now part of the next commit. */
    public void save() {
        if (!changed) {
            return;
        }
        long[][] byPlace = new long[MAX_FAULTS][FaultSlot.WORDS];
        slots.forEach(slot -> byPlace[slot.place] = slot.words());
        for (int word = 0; word < MAX_FAULTS * FaultSlot.WORDS; word++) {
            words.set(1 + word, byPlace[word / FaultSlot.WORDS][word % FaultSlot.WORDS]);
        }
        changed = false;
        countChanged = false;
    }

    List<FaultSlot> slots() {
        return slots;
    }

    /** Decides whether a fault hits the request to which it applies, and counts it if so. */
    boolean hits(FaultSlot slot) {
        changed = true;
        if (!slot.draw()) {
            return false;
        }
        slot.hits++;
        countChanged |= slot.fault.count() != Fault.NO_LIMIT;
        update();
        return true;
    }

    void countFailure() {
        counters.add(Counter.INJECTED, 1);
    }

    /** To be called when a slot has changed. */
    void update() {
        changed = true;
        if (slots.stream().anyMatch(FaultSlot::isSpent)) {
            slots = slots.stream().filter(slot -> !slot.isSpent()).toList();
        }
        readOnly = slots.stream().anyMatch(this::refusesAll);
    }

    /** Whether the fault is of this kind, has begun, and covers the whole drive. */
    boolean coversDrive(FaultSlot slot, Fault.Kind kind) {
        return slot.meets(kind, 0, sizeBytes) && slot.bytes() == sizeBytes;
    }

    private boolean refusesAll(FaultSlot slot) {
        return coversDrive(slot, Fault.Kind.READ_ONLY)
                && slot.fault.chance() == 1
                && slot.fault.count() == Fault.NO_LIMIT;
    }

    private void requireInside(long start, long end) {
        if (start >= end || end > sizeBytes) {
            throw new IllegalArgumentException("the range " + Sizes.format(start) + "-" + Sizes.format(end)
                    + " is not inside the drive, which has " + Sizes.format(sizeBytes));
        }
    }

    private Region wordsOf(int place) {
        return words.slice(1 + (long) place * FaultSlot.WORDS, FaultSlot.WORDS);
    }
}
