package dev.dreamdisk.hfsl.layout;

import static dev.dreamdisk.hfsl.layout.NoLayoutException.require;

import java.io.IOException;

/**
 * Finds the blocks of an ext3 or ext4 journal from its inode, which has a tree of extents or a block map.
 *
 * <pre>
 *  inode   0x20 flags | 0x28 the tree's root, or 12 blocks and then a single, a double and a triple indirect one
 *  node    0 magic | 2 entries | 6 depth | 12 the entries, of 12 bytes
 *  index   4 child's block | 8 its high 16 bits
 *  extent  4 blocks | 6 high 16 bits of the first | 8 the first
 * </pre>
 */
final class ExtJournal {
    private static final int USES_EXTENTS = 0x80000;
    private static final int NODE_MAGIC = 0xF30A;
    private static final int ENTRY_BYTES = 12;
    private static final int MAX_DEPTH = 5;
    private static final int DIRECT_BLOCKS = 12;

    /** An extent that is not yet written has this much added to its length. */
    private static final int MAX_EXTENT_BLOCKS = 32768;

    private final Partition volume;
    private final long blockBytes;

    ExtJournal(Partition volume, long blockBytes) {
        this.volume = volume;
        this.blockBytes = blockBytes;
    }

    void mark(long inode) throws IOException, NoLayoutException {
        long root = inode + 0x28;
        if ((volume.little(inode + 0x20, 4) & USES_EXTENTS) != 0) {
            markNode(root, MAX_DEPTH);
            return;
        }
        for (int index = 0; index < DIRECT_BLOCKS + 3; index++) {
            markMapped(volume.little(root + 4L * index, 4), Math.max(0, index - DIRECT_BLOCKS + 1));
        }
    }

    private void markNode(long node, long mostDepth) throws IOException, NoLayoutException {
        long depth = volume.little(node + 6, 2);
        require(volume.little(node, 2) == NODE_MAGIC && depth <= mostDepth);
        long last = node + volume.little(node + 2, 2) * ENTRY_BYTES;
        for (long entry = node + ENTRY_BYTES; entry <= last; entry += ENTRY_BYTES) {
            if (depth > 0) {
                markNode(volume.little(entry + 4, 6) * blockBytes, depth - 1);
            } else {
                long blocks = volume.little(entry + 4, 2);
                volume.mark(
                        Structure.JOURNAL,
                        volume.little(entry + 6, 2) << 32 | volume.little(entry + 8, 4),
                        blocks > MAX_EXTENT_BLOCKS ? blocks - MAX_EXTENT_BLOCKS : blocks,
                        blockBytes);
            }
        }
    }

    private void markMapped(long block, int indirections) throws IOException, NoLayoutException {
        if (block != 0 && indirections == 0) {
            volume.mark(Structure.JOURNAL, block, 1, blockBytes);
        } else if (block != 0) {
            for (long at = block * blockBytes; at < (block + 1) * blockBytes; at += 4) {
                markMapped(volume.little(at, 4), indirections - 1);
            }
        }
    }
}
