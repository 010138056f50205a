package dev.dreamdisk.model.device;

/** Lets the fuzz target reach the wordline header's parser. */
public final class HeaderAccess {
    private HeaderAccess() {}

    public static boolean read(byte[] metadata, int metadataBytes, int payloadBytes, WordlineContent content) {
        return new WordlineHeader(metadata).read(metadataBytes, payloadBytes, 0, content);
    }
}
