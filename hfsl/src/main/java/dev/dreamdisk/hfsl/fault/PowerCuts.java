package dev.dreamdisk.hfsl.fault;

import dev.dreamdisk.hfsl.api.PowerLoss;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.settings.Sizes;
import dev.dreamdisk.hfsl.write.HostWrites;
import dev.dreamdisk.hfsl.write.WearOutGuard;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Takes back unflushed changes, by a seed. The image already holds them all, so the older data is written over them.
 */
public final class PowerCuts {
    private static final int SECTOR = PageGrid.SECTOR_BYTES;

    /** What a page is to hold, and the masks of the sectors that were at risk and of those that now differ. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Outcome(int page, byte[] data, int atRisk, int lost) {}

    private final PageGrid grid;
    private final UnflushedChanges unflushed;
    private final PageVersions versions;
    private final HostWrites writes;
    private final WearOutGuard guard;
    private final FaultTable table;
    private final LastPowerLoss last;

    public PowerCuts(
            PageGrid grid,
            UnflushedChanges unflushed,
            PageVersions versions,
            HostWrites writes,
            WearOutGuard guard,
            FaultTable table,
            LastPowerLoss last) {
        this.grid = grid;
        this.unflushed = unflushed;
        this.versions = versions;
        this.writes = writes;
        this.guard = guard;
        this.table = table;
        this.last = last;
    }

    /** Refuses a drive on which a power cut would spare writes that are in its cache. */
    public static void checkCuttable(Settings settings) {
        if (!settings.isOn(Setting.POWER_PROTECTION)
                && settings.bytes(Setting.WRITE_CACHE) > UnflushedChanges.MAX_CACHE_BYTES) {
            String most = Sizes.format(UnflushedChanges.MAX_CACHE_BYTES);
            throw new IllegalArgumentException("a power cut can take back at most " + most + ", and this drive caches "
                    + Sizes.format(settings.bytes(Setting.WRITE_CACHE)) + "; set write_cache=" + most);
        }
    }

    public PowerLoss cut(long seed, int tearBytes) throws IOException {
        if (guard.isWornOut()) {
            // It stored what was in its cache as it turned read-only.
            unflushed.clear();
        }
        WriteSurvival survival = new WriteSurvival(seed, tearBytes);
        long sectorsAtRisk = 0;
        List<Outcome> outcomes = new ArrayList<>();
        // All old copies are read first, since writing may erase them.
        for (CachedPage cached : unflushed.takeAll(tearBytes)) {
            Outcome outcome = outcomeOf(cached, survival);
            sectorsAtRisk += Integer.bitCount(outcome.atRisk);
            if (outcome.lost != 0) {
                outcomes.add(outcome);
            }
        }
        List<PowerLoss.Range> ranges = new ArrayList<>();
        long lostSectors = 0;
        for (Outcome outcome : outcomes) {
            if (writes.putBack(outcome.page, outcome.data)) {
                lostSectors += Integer.bitCount(outcome.lost);
                list(outcome, ranges);
            }
        }
        table.countFailure();
        PowerLoss loss = new PowerLoss(last.number() + 1, seed, sectorsAtRisk * SECTOR, lostSectors * SECTOR, ranges);
        last.set(loss);
        return loss;
    }

    /** Each sector goes back, change by change, until it meets one that is safe or survives. */
    private Outcome outcomeOf(CachedPage cached, WriteSurvival survival) throws IOException {
        int page = cached.page;
        byte[] newest = new byte[grid.pageBytes()];
        // Writing a page that has lost sectors would make them readable.
        int open = versions.readNewest(page, newest) == 0 ? grid.allSectors() : 0;
        byte[] data = newest.clone();
        byte[] older = new byte[data.length];
        int safe = 0;
        int atRisk = 0;
        for (int index = cached.changes.size() - 1; index >= 0; index--) {
            CachedPage.Change change = cached.changes.get(index);
            safe |= change.superseded;
            atRisk |= change.sectors & ~safe;
            int undone = open & ~safe & change.sectors & ~survivors(page, change, survival);
            undone &= undone == 0 ? 0 : ~versions.read(change.before, older);
            PageVersions.copySectors(older, data, undone);
            open &= undone | ~change.sectors;
        }
        int lost = 0;
        for (int at = 0; at < data.length; at += SECTOR) {
            lost |= Arrays.equals(data, at, at + SECTOR, newest, at, at + SECTOR) ? 0 : 1 << at / SECTOR;
        }
        return new Outcome(page, data, atRisk, lost);
    }

    private int survivors(int page, CachedPage.Change change, WriteSurvival survival) {
        int kept = 0;
        for (int at = 0; at < grid.pageBytes(); at += SECTOR) {
            kept |= survival.keeps(change.request, grid.offsetOf(page) + at) ? 1 << at / SECTOR : 0;
        }
        return kept;
    }

    private void list(Outcome outcome, List<PowerLoss.Range> ranges) {
        for (int left = outcome.lost; left != 0; left &= left - 1) {
            long at = grid.offsetOf(outcome.page) + (long) Integer.numberOfTrailingZeros(left) * SECTOR;
            boolean joins = !ranges.isEmpty() && ranges.get(ranges.size() - 1).end() == at;
            long start = joins ? ranges.remove(ranges.size() - 1).start() : at;
            ranges.add(new PowerLoss.Range(start, at + SECTOR));
        }
    }
}
