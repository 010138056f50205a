package dev.dreamdisk.hfsl.space;

import com.carrotsearch.hppc.IntArrayList;
import dev.dreamdisk.hfsl.persist.Committer;
import dev.dreamdisk.hfsl.persist.Quarantine;
import dev.dreamdisk.model.device.Geometry;
import java.io.IOException;
import java.util.Arrays;

/** The blocks without live data, by channel, in the order in which they became free. Owned by the HFSL thread. */
final class FreeBlocks {
    private final IntArrayList[] usable;
    private final Quarantine quarantine;
    private final int worthASync;
    private int count;

    FreeBlocks(Geometry geometry, int reservedBlocks, Committer committer) {
        usable = new IntArrayList[geometry.channels()];
        Arrays.setAll(usable, channel -> new IntArrayList());
        quarantine = new Quarantine(geometry.allBlocks(), committer, block -> usable[block % usable.length].add(block));
        worthASync = reservedBlocks / 2;
    }

    /** Those in quarantine included. */
    int count() {
        return count;
    }

    void add(int block) {
        quarantine.add(block);
        count++;
    }

    void trustAll() {
        quarantine.releaseAll();
    }

    /** The blocks of a channel that may be opened now. Unless {@code urgent}, it syncs only to gain many. */
    IntArrayList usable(int channel, boolean urgent) throws IOException {
        quarantine.releaseSafe();
        if (usable[channel].isEmpty() && (urgent || quarantine.size() >= worthASync)) {
            quarantine.syncAndRelease();
        }
        return usable[channel];
    }

    int take(int channel, int index) {
        count--;
        return usable[channel].removeAt(index);
    }
}
