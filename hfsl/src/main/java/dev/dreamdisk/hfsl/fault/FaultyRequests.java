package dev.dreamdisk.hfsl.fault;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.read.HostReads;
import dev.dreamdisk.hfsl.read.PackedPageList;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.write.HostWrites;
import dev.dreamdisk.model.wear.KeyedRandom;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The host's requests, with the injected faults applied to them. */
public final class FaultyRequests {
    private static final int SECTOR = PageGrid.SECTOR_BYTES;

    private final HostReads reads;
    private final HostWrites writes;
    private final FaultTable table;
    private final HealedSectors healed;
    private final UnflushedChanges unflushed;
    private long delayNanos;
    private Optional<Fault> dueCut = Optional.empty();

    public FaultyRequests(
            HostReads reads, HostWrites writes, FaultTable table, HealedSectors healed, UnflushedChanges unflushed) {
        this.reads = reads;
        this.writes = writes;
        this.table = table;
        this.healed = healed;
        this.unflushed = unflushed;
    }

    /** See {@link HostReads#read}. */
    public void read(long offset, long length, @Nullable ByteBuffer into, @Nullable ByteBuffer unfinished)
            throws IOException {
        delayNanos = 0;
        if (table.slots().isEmpty()) {
            reads.read(offset, length, into, unfinished);
            return;
        }
        delay(offset, length);
        for (FaultSlot slot : table.slots()) {
            if (meetsUnhealed(slot, Fault.Kind.READ_ERROR, offset, length) && table.hits(slot)) {
                throw failure(slot, DriveException.Reason.INJECTED, "read at address " + offset);
            }
        }
        if (unfinished != null) {
            // The bytes have to be here to be changed.
            PackedPageList.listNone(unfinished);
        }
        reads.read(offset, length, into, null);
        for (FaultSlot slot : table.slots()) {
            if (into != null && meetsUnhealed(slot, Fault.Kind.CORRUPT, offset, length) && table.hits(slot)) {
                table.countFailure();
                corrupt(slot, offset, length, into);
            }
        }
    }

    /** See {@link HostWrites#write}. */
    public void write(
            long offset, long length, @Nullable ByteBuffer data, @Nullable ByteBuffer prepared, Hint hint, boolean fua)
            throws IOException {
        if (admit(offset, length)) {
            if (!fua) {
                unflushed.beforeWrite(offset, length);
            }
            writes.write(offset, length, data, prepared, hint, fua);
            afterChange(offset, length, fua);
        }
        if (!table.slots().isEmpty()) {
            countWrite(offset, length);
        }
    }

    /** See {@link HostWrites#zero}. */
    public void zero(long offset, long length, boolean fua) throws IOException {
        if (admit(offset, length)) {
            if (!fua) {
                unflushed.beforeTrim(offset, length);
            }
            writes.zero(offset, length);
            afterChange(offset, length, fua);
        }
    }

    /** See {@link HostWrites#flush}. It has no address, so only a fault of the whole drive applies to it. */
    public void flush() throws IOException {
        for (FaultSlot slot : table.slots()) {
            if (table.coversDrive(slot, Fault.Kind.SLOW) && table.hits(slot)) {
                delayNanos += slot.fault.delayNanos();
            }
        }
        for (FaultSlot slot : table.slots()) {
            if (table.coversDrive(slot, Fault.Kind.FLUSH_ERROR) && table.hits(slot)) {
                throw failure(slot, DriveException.Reason.INJECTED, "flush");
            }
        }
        writes.flush();
        unflushed.clear();
    }

    /** A hole is something that a client need not read, so there is none where a read could go wrong. */
    public boolean isHole(long offset) {
        return reads.isHole(offset) && !spoilsReads(offset);
    }

    /** How far the hole or the data at this address goes on. */
    public long extentBytes(long offset, long maxBytes) {
        long end = offset + maxBytes;
        for (FaultSlot slot : table.slots()) {
            long edge = offset < slot.fault.start() ? slot.fault.start() : slot.fault.end();
            end = slot.isHealedByWrites() && edge > offset ? Math.min(end, edge) : end;
        }
        return reads.extentBytes(offset, end - offset);
    }

    /**
     * Clears the last request's delay. Call it before a sync or a flush, which may never reach this class to clear it.
     */
    public void forgetDelay() {
        delayNanos = 0;
    }

    /** By how much the answer to the last request is to be delayed, whether it failed or not. */
    public long delayNanos() {
        return delayNanos;
    }

    /** Whether a write has brought a power cut about. */
    public boolean isCutDue() {
        return dueCut.isPresent();
    }

    /** The power cut that is due, with its seed, once. */
    public Optional<Fault> takeDueCut() {
        Optional<Fault> cut = dueCut;
        dueCut = Optional.empty();
        return cut;
    }

    private boolean spoilsReads(long offset) {
        for (FaultSlot slot : table.slots()) {
            if (slot.isHealedByWrites() && slot.meets(slot.fault.kind(), offset, 1)) {
                return true;
            }
        }
        return false;
    }

    /** Applies the faults that delay, refuse or drop a change. False if the change is to be answered but not made. */
    private boolean admit(long offset, long length) throws DriveException {
        delayNanos = 0;
        if (table.slots().isEmpty()) {
            return true;
        }
        delay(offset, length);
        for (FaultSlot slot : table.slots()) {
            if (slot.meets(Fault.Kind.READ_ONLY, offset, length) && table.hits(slot)) {
                throw failure(slot, DriveException.Reason.READ_ONLY, "write at address " + offset);
            }
            if (slot.meets(Fault.Kind.WRITE_ERROR, offset, length) && table.hits(slot)) {
                throw failure(slot, DriveException.Reason.INJECTED, "write at address " + offset);
            }
        }
        for (FaultSlot slot : table.slots()) {
            if (slot.meets(Fault.Kind.DROP_WRITES, offset, length) && table.hits(slot)) {
                table.countFailure();
                return false;
            }
        }
        return true;
    }

    private void afterChange(long offset, long length, boolean fua) throws IOException {
        if (fua) {
            unflushed.makeSafe(offset, length);
        }
        if (!table.slots().isEmpty()) {
            heal(offset, length);
        }
    }

    private void delay(long offset, long length) {
        for (FaultSlot slot : table.slots()) {
            if (slot.meets(Fault.Kind.SLOW, offset, length) && table.hits(slot)) {
                delayNanos += slot.fault.delayNanos();
            }
        }
    }

    private void heal(long offset, long length) throws IOException {
        for (FaultSlot slot : table.slots()) {
            if (slot.isHealedByWrites() && slot.meets(slot.fault.kind(), offset, length)) {
                long from = Math.max(slot.fault.start(), offset + SECTOR - 1) / SECTOR;
                long to = Math.min(slot.fault.end(), offset + length) / SECTOR;
                boolean whole = (to - from) * SECTOR == slot.fault.end() - slot.fault.start();
                slot.healedSectors = whole ? to - from : slot.healedSectors + healed.heal(slot, from, to);
                table.update();
            }
        }
    }

    /**
     * Counts a write towards the faults that wait for some. A power cut follows the write that ends its wait, and then
     * waits anew.
     */
    private void countWrite(long offset, long length) {
        for (FaultSlot slot : table.slots()) {
            if (slot.writesToGo > 0) {
                slot.writesToGo--;
                table.update();
            }
            if (dueCut.isEmpty() && slot.meets(Fault.Kind.POWER_CUT, offset, length) && table.hits(slot)) {
                dueCut = Optional.of(slot.fault.withSeed(slot.fault.seed() + slot.hits - 1 & Long.MAX_VALUE));
                slot.writesToGo = slot.fault.afterWrites();
            }
        }
    }

    private boolean meetsUnhealed(FaultSlot slot, Fault.Kind kind, long offset, long length) throws IOException {
        long to = endSector(slot, offset + length);
        return slot.meets(kind, offset, length) && healed.nextUnhealed(slot, firstSector(slot, offset), to) < to;
    }

    /** Changes one byte of each affected sector, and the same byte in the same way on every read. */
    private void corrupt(FaultSlot slot, long offset, long length, ByteBuffer into) throws IOException {
        long to = endSector(slot, offset + length);
        for (long sector = healed.nextUnhealed(slot, firstSector(slot, offset), to);
                sector < to;
                sector = healed.nextUnhealed(slot, sector + 1, to)) {
            long bits = KeyedRandom.mix(KeyedRandom.mix(~slot.fault.seed()) + sector * KeyedRandom.STRIDE) >>> 1;
            long at = sector * SECTOR + bits % SECTOR - offset;
            if (at >= 0 && at < length) {
                int index = into.position() + (int) at;
                into.put(index, (byte) (into.get(index) + 1 + bits / SECTOR % Byte.MAX_VALUE));
            }
        }
    }

    private DriveException failure(FaultSlot slot, DriveException.Reason reason, String request) {
        table.countFailure();
        return new DriveException(
                reason, "the injected " + slot.fault.kind().label() + " fault " + slot.id + " failed the " + request);
    }

    private static long firstSector(FaultSlot slot, long offset) {
        return Math.max(slot.fault.start(), offset) / SECTOR;
    }

    private static long endSector(FaultSlot slot, long end) {
        return Math.min(slot.fault.end(), end + SECTOR - 1) / SECTOR;
    }
}
