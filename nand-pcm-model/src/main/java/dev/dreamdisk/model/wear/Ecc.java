package dev.dreamdisk.model.wear;

/**
 * How a controller gets its data out of a codeword.
 *
 * @param hardBits the errors that a plain read may have
 * @param softBits those that a slower, soft read may have; without soft reads, the same
 */
public record Ecc(int hardBits, int softBits, Retry retry) {
    /** Where the search for a read voltage that works begins. */
    public enum Retry {
        /** There is none: every read is at the default voltage. */
        OFF,
        /** At the default voltage. */
        WALK,
        /** Where the block's last one ended. */
        REMEMBER
    }
}
