package dev.dreamdisk.tools.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.image.MemoryImage;
import dev.dreamdisk.model.image.SectorIo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The input is patches to the words of the superblock, checkpoint and journal, whose checksums are then made right
 * again, so that what parses them is reached. The image must be refused, or open and fail only with I/O errors.
 */
public final class ImageTarget {
    private static final int PATCH_BYTES = 12;
    private static final MemoryImage BASE = new MemoryImage();
    private static final List<Long> SECTORS = new ArrayList<>();

    private ImageTarget() {}

    static byte[] seed() {
        return new byte[2 * PATCH_BYTES];
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        if (SECTORS.isEmpty()) {
            makeBase();
        }
        MemoryImage image = BASE.copy();
        SectorIo io = new SectorIo(image);
        long[] words = new long[SectorIo.WORDS];
        for (ByteBuffer patches = ByteBuffer.wrap(input); patches.remaining() >= PATCH_BYTES; ) {
            long offset = SECTORS.get(patches.getChar() % SECTORS.size());
            io.read(offset, 1);
            io.get(0, words, 0);
            words[patches.getChar() % words.length] ^= patches.getLong();
            io.put(0, words, 0);
            io.write(offset, 1);
        }
        try (Hfsl drive = Images.open(image, RunOptions.timeless())) {
            drive.newChecker().run();
            drive.status();
            drive.write(700, 200_000, null, null, Hint.NONE, false);
            drive.read(0, drive.sizeBytes(), null);
        } catch (ImageException | DriveException refused) {
            assertThat(refused.getMessage()).isNotBlank();
        }
    }

    private static void makeBase() throws IOException {
        Images.format(
                BASE,
                Settings.stored(Map.of(
                        "size",
                        "256K",
                        "page_size",
                        "2K",
                        "channels",
                        "1",
                        "wordlines_per_block",
                        "4",
                        "reserved_blocks",
                        "8",
                        "journal_size",
                        "96K")));
        Hfsl drive = Images.open(BASE, RunOptions.timeless());
        for (int step = 0; step < 6; step++) {
            drive.write(20_000L * step, step % 2 == 0 ? 100_000 : 3000, null, null, Hint.NONE, false);
            if (step == 2) {
                drive.mark();
            }
            drive.commit();
        }
        SectorIo io = new SectorIo(BASE);
        long[] words = new long[SectorIo.WORDS];
        for (long offset = 0; offset < BASE.size(); offset += SectorIo.BYTES) {
            io.read(offset, 1);
            if (io.get(0, words, 0) == SectorIo.SectorState.VALID
                    && Arrays.stream(words).filter(word -> word != 0).count() > 1) {
                SECTORS.add(offset);
            }
        }
    }
}
