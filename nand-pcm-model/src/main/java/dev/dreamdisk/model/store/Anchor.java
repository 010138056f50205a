package dev.dreamdisk.model.store;

import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.SectorIo;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where the journal starts. It is one sector, kept twice, with these words in this order.
 *
 * @param checkpoints how many there have been, which tells the newer copy
 * @param epoch rises whenever a writer takes the image over, which voids what a crash left past the journal's end
 * @param start the sequence number of the first journal sector after the checkpoint
 * @param clean whether the writer closed the image, so that the journal is empty
 * @param hasSlack whether the file has been given its full length
 */
record Anchor(long checkpoints, long epoch, long start, boolean clean, boolean hasSlack) {
    static Anchor read(SectorIo io, String name) throws IOException {
        Anchor first = readCopy(io, 0);
        Anchor second = readCopy(io, 1);
        Anchor newest = first == null || (second != null && second.checkpoints > first.checkpoints) ? second : first;
        if (newest == null) {
            throw ImageException.damaged(name, "both anchors of its checkpoint fail their checksums");
        }
        return newest;
    }

    static @Nullable Anchor readCopy(SectorIo io, int copy) throws IOException {
        long[] words = new long[SectorIo.WORDS];
        io.read(ImageLayout.anchorOffset(copy), 1);
        boolean valid = io.get(0, words, 0) == SectorIo.SectorState.VALID && words[2] >>> 56 == 0;
        return valid ? new Anchor(words[0], words[1], words[2], words[3] != 0, words[4] != 0) : null;
    }

    void write(SectorIo io) throws IOException {
        io.put(
                0,
                Arrays.copyOf(new long[] {checkpoints, epoch, start, clean ? 1 : 0, hasSlack ? 1 : 0}, SectorIo.WORDS),
                0);
        io.write(ImageLayout.anchorOffset(0), 1);
        io.write(ImageLayout.anchorOffset(1), 1);
    }
}
