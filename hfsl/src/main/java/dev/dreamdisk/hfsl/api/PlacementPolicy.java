package dev.dreamdisk.hfsl.api;

/** Chooses the block to open. Select yours with {@code wear_leveling=com.example.YourPolicy}; it needs a public constructor without arguments. */
public interface PlacementPolicy {
    /** The channel's free block with the highest score is opened for {@code data}. */
    double score(BlockView block, DataClass data);

    /** The block's wear in cycles. Static wear levelling empties blocks that lag the mean; return 0 to turn it off. */
    default double wear(BlockView block) {
        return block.wearCycles();
    }
}
