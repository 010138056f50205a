package dev.dreamdisk.tools.crash;

import dev.dreamdisk.tools.scratch.DiskImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.CRC32C;

/**
 * Gives an image of Btrfs an fsid of its own, as {@code btrfstune -m} does. The kernel takes two devices with one fsid for
 * one filesystem, and then refuses a mount or mounts the other's state.
 */
final class BtrfsIdentity {
    private static final long SUPERBLOCK = 0x10000;
    private static final int SUPERBLOCK_BYTES = 4096;

    // struct btrfs_super_block. The checksum is first, and covers all from the fsid on.
    private static final int FSID = 0x20;
    private static final int INCOMPAT_FLAGS = 0xBC;
    private static final int METADATA_UUID = 0x23B;
    private static final int UUID_BYTES = 16;
    private static final long HAS_METADATA_UUID = 1 << 10;

    private BtrfsIdentity() {}

    /** A torn superblock stays torn. */
    static void renew(DiskImage image) throws IOException {
        ByteBuffer block = ByteBuffer.allocate(SUPERBLOCK_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        image.read(SUPERBLOCK, block);
        if (block.getInt(0) == checksum(block)) {
            byte[] fsid = new byte[UUID_BYTES];
            ThreadLocalRandom.current().nextBytes(fsid);
            block.put(METADATA_UUID, block.array(), FSID, UUID_BYTES)
                    .put(FSID, fsid)
                    .putLong(INCOMPAT_FLAGS, block.getLong(INCOMPAT_FLAGS) | HAS_METADATA_UUID);
            image.write(SUPERBLOCK, block.putInt(0, checksum(block)));
        }
    }

    private static int checksum(ByteBuffer block) {
        CRC32C crc = new CRC32C();
        crc.update(block.slice(FSID, SUPERBLOCK_BYTES - FSID));
        return (int) crc.getValue();
    }
}
