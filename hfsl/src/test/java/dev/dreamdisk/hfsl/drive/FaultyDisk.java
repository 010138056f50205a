package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.image.HostFullException;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.image.ImageFile;
import dev.dreamdisk.model.image.MemoryImage;
import dev.dreamdisk.model.image.PendingSync;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** A disk that knows what has not been synced, so that it can lose power, and that can fill up or fail a sync. */
public final class FaultyDisk implements ImageFile {
    private static final int SECTOR = 512;

    /** Whole sectors, as they were after a write. */
    private record Unsynced(int offset, byte[] bytes) {}

    Runnable afterEachIo = () -> {};

    /** Writes fail once this many more have been made. */
    long writesUntilFull = Long.MAX_VALUE;

    /** If set, a started sync ends at a random later write, or when it is awaited. */
    public SplittableRandom slowSyncs;

    /** Those syncs claim to have ended at once, so the drive reuses space too early. */
    boolean claimsSyncsEarly;

    long writesDuringSyncs;
    boolean failNextSync;
    long writes;
    public long punchedBytes;
    private byte[] current;
    private byte[] durable;
    private final List<Unsynced> unsynced = new ArrayList<>();

    /** For each sync that runs, the writes that had been made when it started. */
    private final Deque<Long> running = new ArrayDeque<>();

    private long syncedWrites;
    private long endedSyncs;

    FaultyDisk(byte[] bytes) {
        current = bytes;
    }

    public static FaultyDisk formatted(Settings settings) throws IOException {
        MemoryImage image = Drives.formatted(settings);
        byte[] bytes = new byte[(int) image.size()];
        image.read(0, ByteBuffer.wrap(bytes));
        return new FaultyDisk(bytes);
    }

    public byte[] bytes() {
        return current;
    }

    /** What a killed process leaves: every write. */
    FaultyDisk afterKill() {
        return new FaultyDisk(current.clone());
    }

    /** Only what was synced. */
    public FaultyDisk synced() {
        return new FaultyDisk(durable.clone());
    }

    /** What a power cut leaves: unsynced writes are kept, dropped, reordered or torn. */
    FaultyDisk afterPowerCut(SplittableRandom random) {
        byte[] bytes = (durable == null ? current : durable).clone();
        List<Unsynced> order = new ArrayList<>(unsynced);
        if (random.nextBoolean()) {
            Collections.shuffle(order, new Random(random.nextLong()));
        }
        double keepWrite = new double[] {0, 0.1, 0.5, 0.9, 0.98, 1}[random.nextInt(6)];
        double tear = new double[] {0, 0.05, 0.5}[random.nextInt(3)];
        for (Unsynced write : order) {
            boolean kept = random.nextDouble() < keepWrite;
            boolean torn = random.nextDouble() < tear;
            for (int at = 0; at < write.bytes.length; at += SECTOR) {
                if (torn ? random.nextBoolean() : kept) {
                    System.arraycopy(write.bytes, at, bytes, write.offset + at, SECTOR);
                }
            }
        }
        return new FaultyDisk(bytes);
    }

    @Override
    public String name() {
        return "faulty.img";
    }

    @Override
    public long size() {
        return current.length;
    }

    @Override
    public void read(long offset, ByteBuffer into) throws IOException {
        if (offset + into.remaining() > current.length) {
            throw ImageException.damaged(name(), "it is cut short");
        }
        into.put(current, (int) offset, into.remaining());
    }

    @Override
    public void write(long offset, ByteBuffer from) throws IOException {
        if (durable == null) {
            durable = current.clone();
        }
        if (offset + from.remaining() > current.length) {
            current = Arrays.copyOf(current, (int) offset + from.remaining());
            durable = Arrays.copyOf(durable, current.length);
        }
        boolean full = writesUntilFull-- <= 0;
        int start = (int) offset / SECTOR * SECTOR;
        // A disk that fills up may take the first pages of a write.
        int length =
                full ? (int) Math.max(0, (offset + from.remaining() / 2) / 4096 * 4096 - offset) : from.remaining();
        from.get(current, (int) offset, length);
        unsynced.add(new Unsynced(
                start, Arrays.copyOfRange(current, start, ((int) offset + length + SECTOR - 1) / SECTOR * SECTOR)));
        writes++;
        if (full) {
            throw new HostFullException(name());
        }
        if (!running.isEmpty()) {
            writesDuringSyncs++;
            if (slowSyncs.nextInt(30) == 0) {
                endSync();
            }
        }
        afterEachIo.run();
    }

    @Override
    public void sync() throws IOException {
        if (failNextSync) {
            // As on Linux, the pages count as clean from here on, and never reach the disk.
            failNextSync = false;
            unsynced.clear();
            throw new IOException("Input/output error");
        }
        save(unsynced.size());
        afterEachIo.run();
    }

    @Override
    public PendingSync startSync() throws IOException {
        if (slowSyncs == null) {
            return ImageFile.super.startSync();
        }
        running.add(syncedWrites + unsynced.size());
        long number = endedSyncs + running.size();
        return claimsSyncsEarly
                ? PendingSync.DONE
                : new PendingSync() {
                    @Override
                    public boolean isDone() {
                        return endedSyncs >= number;
                    }

                    @Override
                    public void await() {
                        while (!isDone()) {
                            endSync();
                            afterEachIo.run();
                        }
                    }
                };
    }

    private void endSync() {
        save((int) Math.max(0, running.remove() - syncedWrites));
        endedSyncs++;
    }

    private void save(int count) {
        List<Unsynced> saved = unsynced.subList(0, count);
        saved.forEach(write -> System.arraycopy(write.bytes, 0, durable, write.offset, write.bytes.length));
        saved.clear();
        syncedWrites += count;
    }

    /** Like a write of zeros, it may or may not outlast a power cut. */
    @Override
    public boolean punch(long offset, long bytes) {
        if (durable == null) {
            durable = current.clone();
        }
        Arrays.fill(current, (int) offset, (int) (offset + bytes), (byte) 0);
        unsynced.add(new Unsynced((int) offset, new byte[(int) bytes]));
        punchedBytes += bytes;
        afterEachIo.run();
        return true;
    }

    @Override
    public void close() {}
}
