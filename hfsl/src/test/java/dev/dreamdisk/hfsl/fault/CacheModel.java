package dev.dreamdisk.hfsl.fault;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A plain disk behind a write cache. A cut plays the requests since the last flush again, without those that it loses.
 * The disk is too small for trims to run out of room.
 */
final class CacheModel {
    private static final int SECTOR = 512;
    private static final int FATES_PER_PAGE = 4;

    /** Number 0 stands for FUA. */
    private record Request(long number, int offset, byte[] data) {}

    private final int pageBytes;
    private final int cachePages;
    private final byte[] disk;
    private final List<Request> unflushed = new ArrayList<>();

    /** The pages that take room in the cache, least recently written first. */
    private final List<Integer> written = new ArrayList<>();

    /** For each page, the numbers of the requests that it has not stored, and the last of those that are merged. */
    private final Map<Integer, List<Long>> held = new HashMap<>();

    private final Map<Integer, Long> merged = new HashMap<>();
    private long numbers;

    CacheModel(int sizeBytes, int pageBytes, int cacheBytes) {
        disk = new byte[sizeBytes];
        this.pageBytes = pageBytes;
        cachePages = cacheBytes / pageBytes;
    }

    void change(int offset, byte[] data, boolean trim, boolean fua) {
        unflushed.add(new Request(fua ? 0 : ++numbers, offset, data));
        int[] pages = fua ? new int[0] : pages(offset, offset + data.length).toArray();
        for (int index = 0; index < pages.length; index++) {
            if (!trim && pages.length - index > cachePages) {
                store(pages[index]);
            } else {
                hold(pages[index], trim);
            }
        }
    }

    void flush() {
        unflushed.forEach(request -> System.arraycopy(request.data, 0, disk, request.offset, request.data.length));
        empty();
    }

    /** Returns what the disk then holds. Each request is kept or lost in whole units. */
    byte[] cut(WriteSurvival survival) {
        int unit = Math.max(pageBytes, survival.tearBytes());
        for (int start = 0; start < disk.length; start += unit) {
            cut(survival, start, start + unit);
        }
        empty();
        return disk.clone();
    }

    private void cut(WriteSurvival survival, int start, int end) {
        long lastMerged = pages(start, end)
                .mapToLong(page -> merged.getOrDefault(page, 0L))
                .max()
                .orElseThrow();
        List<Request> here = unflushed.stream()
                .filter(request -> request.offset < end && request.offset + request.data.length > start)
                .toList();
        long lastSafe = 0;
        for (Request request : here) {
            if (covered(request, start, end).anyMatch(page -> holds(page, request))
                    && !covered(request, start, end).allMatch(page -> holds(page, request))) {
                lastSafe = Math.max(request.number, lastMerged);
            }
        }
        for (Request request : here) {
            int to = Math.min(end, request.offset + request.data.length);
            for (int at = Math.max(start, request.offset); at < to; at += SECTOR) {
                if (!holds(at / pageBytes, request)
                        || request.number <= lastSafe
                        || survival.keeps(Math.max(request.number, lastMerged), at)) {
                    System.arraycopy(request.data, at - request.offset, disk, at, SECTOR);
                }
            }
        }
    }

    private void hold(Integer page, boolean trim) {
        if (!trim) {
            written.remove(page);
            written.add(page);
        }
        List<Long> requests = held.computeIfAbsent(page, any -> new ArrayList<>());
        requests.add(numbers);
        int fates = written.contains(page) ? FATES_PER_PAGE : 1;
        if (requests.size() > fates) {
            merged.merge(page, requests.get(requests.size() - fates), Math::max);
        }
        if (written.size() > cachePages) {
            store(written.get(0));
        }
    }

    private void store(Integer page) {
        written.remove(page);
        held.remove(page);
        merged.remove(page);
    }

    private boolean holds(int page, Request request) {
        return held.getOrDefault(page, List.of()).contains(request.number);
    }

    private IntStream covered(Request request, int start, int end) {
        return pages(Math.max(start, request.offset), Math.min(end, request.offset + request.data.length));
    }

    private IntStream pages(int start, int end) {
        return IntStream.rangeClosed(start / pageBytes, (end - 1) / pageBytes);
    }

    private void empty() {
        unflushed.clear();
        written.clear();
        held.clear();
        merged.clear();
        numbers = 0;
    }
}
