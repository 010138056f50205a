package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.WordlineInfo;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

/** format-1.img.gz was written by {@link #main}, and is never written again: every later version must open it whole. */
class FormatFixtureTest {
    private static final String CONTENT_SHA256 = "dce16e310d50b2eb17021098db50e2f9a9c07bd7204fd1061407c083be3e3937";

    @Test
    void anImageOfFormat1OpensWholeAndTakesWrites() throws Exception {
        FaultyDisk disk;
        try (InputStream in = new GZIPInputStream(getClass().getResourceAsStream("/format-1.img.gz"))) {
            disk = new FaultyDisk(in.readAllBytes());
        }
        Hfsl drive = Images.open(disk, RunOptions.timeless());
        Drives.assertClean(drive);
        DriveStatus status = drive.status();
        assertThat(status.total().get(Counter.HOST_WRITES)).isEqualTo(18);
        assertThat(status.sinceMark().get(Counter.HOST_WRITES)).isEqualTo(3);
        assertThat(status.total().seconds()).isEqualTo(86_400);
        assertThat(status.wear().peCycles().max()).isEqualTo(501);
        assertThat(status.pcm().usedSectors()).isPositive();
        List<WordlineInfo.Content> contents = new ArrayList<>();
        for (int wordline = 0; wordline < status.geometry().wordlines(); wordline++) {
            Optional.ofNullable(drive.inspect().wordline(wordline).content()).ifPresent(contents::add);
        }
        assertThat(contents).extracting(WordlineInfo.Content::coding).contains(Coding.values());
        assertThat(contents).anyMatch(content -> content.pages().size() > 2).anyMatch(WordlineInfo.Content::realParity);
        assertThat(contents.stream()
                        .flatMap(content -> content.pages().stream())
                        .map(WordlineInfo.Page::compression))
                .contains("none", "lz4", "zstd");

        byte[] content = Drives.readAll(drive);
        assertThat(sha256(content)).isEqualTo(CONTENT_SHA256);
        for (int pass = 0; pass < 5; pass++) {
            Drives.write(drive, 0, content);
        }
        assertThat(Drives.readAll(drive)).isEqualTo(content);
    }

    /** Writes a fixture of the current format to the file named, and prints the hash of its content. */
    public static void main(String[] args) throws Exception {
        FaultyDisk disk = FaultyDisk.formatted(Drives.tiny("page_size=4K ssw=2K"));
        Hfsl drive = Images.open(disk, RunOptions.timeless());
        SplittableRandom random = new SplittableRandom(1);
        byte[] model = new byte[(int) drive.sizeBytes()];
        List<String> stages = new ArrayList<>(List.of("coding=plain", "coding=bdc", "coding=dream2 compression=none"));
        for (String packing : List.of(
                "packing=pair compression=lz4 ecc=threshold", "packing=dense fill=0.9 compression=zstd ecc=bch")) {
            Stream.of("plain", "dream1", "dream2", "dream4", "dream8", "shaped")
                    .forEach(coding -> stages.add(packing + " coding=" + coding));
        }
        int offset = 0;
        for (String stage : stages) {
            drive.set(Drives.pairs(stage));
            offset = write(
                    drive,
                    model,
                    offset,
                    Drives.data(random, stage.contains("dense") ? 20_480 : 8192, stage.contains("dense") ? 0.3 : 0.6));
            drive.drain();
        }
        drive.age(500, 86_400);
        drive.set(Drives.pairs("coding=dream2 packing=pair"));
        drive.mark();
        // These are left in the journal: a wordline, part of a page over NAND, and half a wordline that waits in PCM.
        offset = write(drive, model, offset, Drives.data(random, 8192, 0.4));
        write(drive, model, 1000, Drives.data(random, 700, 1));
        write(drive, model, offset, Drives.data(random, 4096, 0.4));
        drive.commit();
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(Path.of(args[0])))) {
            out.write(disk.bytes());
        }
        System.out.println(sha256(model));
    }

    private static int write(Hfsl drive, byte[] model, int offset, byte[] data) throws IOException {
        Drives.write(drive, offset, data);
        System.arraycopy(data, 0, model, offset, data.length);
        return offset + data.length;
    }

    private static String sha256(byte[] bytes) throws Exception {
        return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    }
}
