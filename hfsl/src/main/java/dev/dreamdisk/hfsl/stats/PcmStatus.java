package dev.dreamdisk.hfsl.stats;

/**
 * PCM's use, and the writes that each sector has taken.
 *
 * @param dataWrites over the sectors that hold data
 * @param journalWrites over the journal's sectors
 * @param checkpoints an upper bound on the writes to any sector of the map, as a checkpoint writes each at most once
 * @param endurance infinite where PCM stands for RAM
 * @param lifeUsed the most of those three, over the endurance
 */
public record PcmStatus(
        int sectors,
        int usedSectors,
        Spread dataWrites,
        Spread journalWrites,
        long checkpoints,
        double endurance,
        double lifeUsed) {}
