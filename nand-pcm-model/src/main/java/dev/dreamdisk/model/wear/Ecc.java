package dev.dreamdisk.model.wear;

/**
 * How a controller gets its data out of a codeword.
 *
 * @param hardBits the errors that a plain read may have
 * @param softBits the errors that a slower, soft read may have; without soft reads, equal to {@code hardBits}
 */
public record Ecc(int hardBits, int softBits, Retry retry) {
    /** Where the search for a read voltage that works begins. */
    public enum Retry {
        /** No search: every read is at the default voltage. */
        OFF,
        /** At the default voltage. */
        WALK,
        /** Where the block's last one ended. */
        REMEMBER
    }
}
