package dev.dreamdisk.tools.text;

import static dev.dreamdisk.tools.harness.Archives.gzip;
import static dev.dreamdisk.tools.harness.Archives.tar;
import static dev.dreamdisk.tools.harness.Archives.text;
import static dev.dreamdisk.tools.harness.Archives.zip;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnpackerTest {
    @ParameterizedTest
    @ValueSource(strings = {"packed.csv.xz", "packed.csv.zst", "packed.csv.bz2"})
    void joinedFilesAreReadWholeFromASlowPipe(String name) throws IOException {
        byte[] once = sample(name);
        InputStream pipe = new ByteArrayInputStream(joined(once, 2)) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                return super.read(into, offset, Math.min(length, 1));
            }

            @Override
            public synchronized int available() {
                return 0;
            }
        };
        String rows = files(once).get(0).substring("d=".length());
        assertThat(rows).hasLineCount(20);
        assertThat(files(pipe)).containsExactly("d=" + rows + rows);
    }

    /** What is cut off or changed may be padding or a date, and then the files are still whole. */
    @ParameterizedTest
    @ValueSource(strings = {"packed.csv.xz", "packed.csv.zst", "packed.csv.bz2", "packed.zip", "packed.tar.gz"})
    void aDamagedDownloadIsRefusedOrWhole(String name) throws IOException {
        assertRefusedOrWhole(sample(name), 12);
    }

    @Test
    void anArchiveOfSeveralFilesIsNeverReadInPart() throws IOException {
        Map<String, byte[]> three = Map.of("a", text("one"), "b".repeat(90), text("two"), "c", text("three"));
        assertRefusedOrWhole(zip(three), 12);
        byte[] tarred = tar(three);
        for (int length = 512; length < 7 * 512; length++) {
            byte[] cut = Arrays.copyOf(tarred, length);
            assertThatIOException().isThrownBy(() -> files(cut)).withMessageStartingWith("d");
        }
        byte[] blanked = tarred.clone();
        Arrays.fill(blanked, 4 * 512, 5 * 512, (byte) 0);
        assertThatIOException().isThrownBy(() -> files(blanked)).withMessageContaining("other data follows");
        // The last digit of the second file's size: 3 bytes become 2.
        tarred[2 * 512 + 134] ^= 1;
        assertThatIOException().isThrownBy(() -> files(tarred)).withMessageContaining("checksum of a header");
    }

    private static void assertRefusedOrWhole(byte[] download, int magicBytes) throws IOException {
        List<String> whole = contents(download);
        int refused = 0;
        for (int at = magicBytes; at < download.length; at++) {
            byte[] changed = download.clone();
            changed[at] ^= 0x10;
            for (byte[] damaged : List.of(Arrays.copyOf(download, at), changed)) {
                try {
                    assertThat(contents(damaged)).as("at byte %d", at).isEqualTo(whole);
                } catch (IOException refusal) {
                    refused++;
                }
            }
        }
        assertThat(refused).isGreaterThan(download.length - magicBytes);
    }

    private static List<String> contents(byte[] download) throws IOException {
        return files(download).stream()
                .map(file -> file.substring(file.indexOf('=')))
                .toList();
    }

    @Test
    void gzipMayBeJoinedAndPaddedWithZeros() throws IOException {
        byte[] one = gzip(text("one"));
        assertThat(files(cat(one, gzip(text("two")), new byte[100_000]))).containsExactly("d=onetwo");
        assertThatIOException()
                .isThrownBy(() -> files(cat(one, new byte[20], text("two"))))
                .withMessageStartingWith("d: cannot read the gz data");
        assertThatIOException()
                .isThrownBy(() -> files(Arrays.copyOf(one, one.length - 9)))
                .withMessageContaining("it is cut short");
    }

    @Test
    void checksumsAreCheckedEvenIfNobodyReadsSoFar() throws IOException {
        byte[] zipped = zip(Map.of("a", text("one")));
        zipped[new String(zipped, ISO_8859_1).indexOf("PK\7\b") + 4] ^= 1;
        assertThatIOException().isThrownBy(() -> files(zipped)).withMessageContaining("the checksum of d/a is wrong");
        for (byte[] content : List.of(tar(Map.of("a", text("one"))), text("one"))) {
            byte[] packed = gzip(Arrays.copyOf(content, 1 << 18));
            packed[packed.length - 6] ^= 1;
            assertThatIOException()
                    .isThrownBy(() ->
                            Unpacker.forEachFile(new ByteArrayInputStream(packed), "d", (in, name, inArchive) -> {}))
                    .withMessageContaining("CRC32");
        }
    }

    @Test
    void fourLayersAreTheLimit() throws IOException {
        byte[] four = zip(Map.of("t.tgz", gzip(tar(Map.of("a.gz", gzip(text("one")), "b", text("two"))))));
        assertThat(files(four)).containsExactly("d/t.tgz/a.gz=one", "d/t.tgz/b=two");
        assertThatIOException().isThrownBy(() -> files(gzip(four))).withMessageContaining("more than 4 layers");
    }

    @Test
    void aBombIsRefusedLongBeforeItsEndEvenIfNobodyReadsIt() throws IOException {
        byte[] bomb = joined(Zstd.compress(new byte[1 << 20]), 1 << 12);
        long[] taken = {0};
        assertThatIOException()
                .isThrownBy(() ->
                        Unpacker.forEachFile(new ByteArrayInputStream(gzip(bomb)), "d", (content, name, inArchive) -> {
                            for (byte[] buffer = new byte[1 << 16]; content.read(buffer) > 0; ) {
                                taken[0] += buffer.length;
                            }
                        }))
                .withMessageContaining("more than 1000 times its size");
        assertThat(taken[0]).isLessThan(32 << 20);
        byte[] unread = Zstd.compress(tar(Map.of("README", new byte[24 << 20])));
        assertThatIOException()
                .isThrownBy(() ->
                        Unpacker.forEachFile(new ByteArrayInputStream(unread), "d", (content, name, inArchive) -> {}))
                .withMessageContaining("more than 1000 times its size");
    }

    @Test
    void anArchiveHasALimitOfFiles() throws IOException {
        byte[] entries = joined(Arrays.copyOf(tar(Map.of("folder/", new byte[0])), 512), 65_537);
        assertThatIOException().isThrownBy(() -> files(entries)).withMessageContaining("more than 65536 files");
    }

    @Test
    void aNameIsNeverAPathAndCannotDriveATerminal(@TempDir Path directory) throws IOException {
        Path target = directory.resolve("x");
        assertThat(files(zip(Map.of(target.toString(), text("one"), "a\u001b[2J", text("two")))))
                .containsExactly("d/" + target + "=one", "d/a?[2J=two");
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void aSpreadsheetIsNamed() throws IOException {
        byte[] workbook = zip(Map.of("[Content_Types].xml", text("<x/>")));
        assertThatIOException().isThrownBy(() -> files(workbook)).withMessageContaining("save it as CSV");
        assertThat(files(tar(Map.of("xl/t.csv", text("one"))))).containsExactly("d/xl/t.csv=one");
    }

    @ParameterizedTest
    @CsvSource({"377abcaf271c0004, 7z x", "04224d186440a700, lz4 -d", "5d00008000ffffff, xz -d"})
    void anotherFormatIsRefusedWithTheCommandThatUnpacksIt(String head, String command) {
        assertThatIOException()
                .isThrownBy(() -> files(Arrays.copyOf(HexFormat.of().parseHex(head), 64)))
                .withMessageEndingWith("unpack it with '" + command + "'");
    }

    private static byte[] sample(String name) throws IOException {
        return Files.readAllBytes(
                Path.of(System.getProperty("dreamdisk.root")).resolve("tools/trace/src/test/resources/traces/" + name));
    }

    private static byte[] joined(byte[] bytes, int times) {
        ByteBuffer all = ByteBuffer.allocate(times * bytes.length);
        while (all.hasRemaining()) {
            all.put(bytes);
        }
        return all.array();
    }

    private static List<String> files(byte[] download) throws IOException {
        return files(new ByteArrayInputStream(download));
    }

    /** Each as {@code NAME=TEXT}. */
    private static List<String> files(InputStream download) throws IOException {
        List<String> files = new ArrayList<>();
        Unpacker.forEachFile(
                download,
                "d",
                (content, name, inArchive) -> files.add(name + "=" + new String(content.readAllBytes(), UTF_8)));
        return files;
    }

    @Test
    void whatFollowsAnArchiveIsNotDropped() throws IOException {
        Map<String, byte[]> one = Map.of("a", text("one"));
        for (byte[] archive : List.of(tar(one), zip(one))) {
            assertThat(files(cat(archive, new byte[10_000]))).containsExactly("d/a=one");
            for (byte[] following : List.of(text("two"), archive)) {
                assertThatIOException()
                        .isThrownBy(() -> files(cat(archive, following)))
                        .withMessageContaining("other data follows");
            }
        }
    }

    private static byte[] cat(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }
}
