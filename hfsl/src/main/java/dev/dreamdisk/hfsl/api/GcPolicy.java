package dev.dreamdisk.hfsl.api;

/** Chooses the block to collect. Select yours with {@code gc=com.example.YourPolicy}; it needs a public constructor without arguments. */
public interface GcPolicy {
    /** The full block with the highest score is collected. */
    double score(BlockView block);
}
