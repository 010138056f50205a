package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.compress.Compression;
import dev.dreamdisk.model.device.WordlineContent;
import org.jspecify.annotations.Nullable;

/** A page in the form that NAND holds. It points into someone's buffer, and is reused. One thread owns an instance. */
final class StoredPage {
    /** In {@link #format}, above the compression's id: the lost sectors were lost to damage of the file. */
    static final int LOST_TO_DAMAGE = 0x40;

    byte[] array = {};
    int offset;
    int bytes;
    int format;
    int checksum;
    int lostSectors;

    StoredPage pointAt(WordlineContent content, int slot) {
        array = content.payload();
        offset = content.offset(slot);
        bytes = content.bytes(slot);
        format = content.format(slot);
        checksum = content.checksum(slot);
        lostSectors = content.lostSectors(slot);
        return this;
    }

    StoredPage withLost(int sectors, boolean toDamage) {
        lostSectors = sectors;
        format |= sectors != 0 && toDamage ? LOST_TO_DAMAGE : 0;
        return this;
    }

    /** Null if this version does not know it. */
    @Nullable
    Compression compression() {
        return Compression.ofId(format & ~LOST_TO_DAMAGE);
    }
}
