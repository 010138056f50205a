package dev.dreamdisk.hfsl.fault;

import java.util.ArrayList;
import java.util.List;

/** A plain disk behind a write cache. A cut plays the requests since the last flush again, without those that it loses. */
final class CacheModel {
    private static final int SECTOR = 512;

    /** {@code pagesBefore} counts the pages of the earlier requests of its kind. Number 0 stands for FUA. */
    private record Request(long number, boolean trim, long pagesBefore, int offset, byte[] data) {}

    private final int pageBytes;
    private final int cachePages;
    private final byte[] disk;
    private final List<Request> unflushed = new ArrayList<>();
    private long numbers;
    private long writtenPages;
    private long trimmedPages;

    CacheModel(int sizeBytes, int pageBytes, int cacheBytes) {
        disk = new byte[sizeBytes];
        this.pageBytes = pageBytes;
        cachePages = cacheBytes / pageBytes;
    }

    void change(int offset, byte[] data, boolean trim, boolean fua) {
        unflushed.add(new Request(fua ? 0 : ++numbers, trim, trim ? trimmedPages : writtenPages, offset, data));
        int pages = fua ? 0 : (offset + data.length - 1) / pageBytes - offset / pageBytes + 1;
        trimmedPages += trim ? pages : 0;
        writtenPages += trim ? 0 : pages;
    }

    void flush() {
        unflushed.forEach(request -> System.arraycopy(request.data, 0, disk, request.offset, request.data.length));
        unflushed.clear();
        numbers = 0;
    }

    /** Returns what the disk then holds. */
    byte[] cut(WriteSurvival survival) {
        for (Request request : unflushed) {
            for (int at = request.offset; at < request.offset + request.data.length; at += SECTOR) {
                int unitStart = Math.max(request.offset, at - at % survival.tearBytes());
                long place = request.pagesBefore + unitStart / pageBytes - request.offset / pageBytes;
                boolean cached =
                        request.number > 0 && (request.trim ? trimmedPages : writtenPages) - place <= cachePages;
                if (!cached || survival.keeps(request.number, at)) {
                    System.arraycopy(request.data, at - request.offset, disk, at, SECTOR);
                }
            }
        }
        unflushed.clear();
        numbers = 0;
        return disk.clone();
    }
}
