package dev.dreamdisk.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.settings.Compression;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.nbd.export.Export;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Shell;
import dev.dreamdisk.tools.record.DriveAtStart;
import dev.dreamdisk.tools.record.RecordFile;
import dev.dreamdisk.tools.record.RecordingExport;
import dev.dreamdisk.tools.serve.DriveExport;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An ext4 is copied to a drive. A record then begins, and the host writes 64K of journal, 8K of inodes and 32K of data. */
class KnownFilesystemTest {
    private static final int SIZE = 16 << 20;

    @TempDir
    static Path directory;

    private static Path image;
    private static Path record;
    private static long journal;

    @BeforeAll
    static void write() throws Exception {
        Require.tools("mkfs.ext4", "debugfs");
        Shell.run(directory, "mkfs.ext4", "-q", "-b", "4096", "-N", "128", "fs", "16M")
                .ok();
        journal = blockOf("bmap <8> 100", "(\\d+)\\s*");
        long inodes = blockOf("imap <64>", "(?s).*block (\\d+), offset.*");
        byte[] made = Files.readAllBytes(directory.resolve("fs"));
        image = directory.resolve("d.img");
        record = directory.resolve("d.trace");
        Images.create(image, Settings.of(Map.of("size", "16M")));
        try (Hfsl drive = Images.open(image, RunOptions.timeless());
                RecordFile file = new RecordFile(record, new DriveAtStart(SIZE, true, false), Compression.LZ4)) {
            new DriveExport(drive).write(0, ByteBuffer.wrap(made, 0, 256 << 10), null, false);
            drive.mark();
            file.follow(drive::layout);
            Export export = new RecordingExport(new DriveExport(drive), Compression.LZ4, file);
            export.write(journal, ByteBuffer.allocate(64 << 10), null, false);
            export.write(inodes, ByteBuffer.allocate(8 << 10), null, false);
            export.write(SIZE / 2, ByteBuffer.allocate(32 << 10), null, false);
        }
    }

    @Test
    void wearAndTheReportSplitWhatTheHostWrote() throws IOException {
        assertThat(Cli.run("wear", image, "--since-mark").ok().out())
                .contains("Filesystem ext4: 64 KiB of journal, 8 KiB of metadata, 32 KiB of data");
        assertThat(Cli.run("wear", image, "--since-mark", "--json").ok().json().get("filesystem"))
                .hasToString(
                        "{\"type\":\"ext4\",\"journal_bytes\":65536,\"metadata_bytes\":8192,\"data_bytes\":32768}");
        assertThat(Cli.run("wear", image, "--prometheus").ok().out())
                .containsPattern("dreamdisk_filesystem_journal_bytes_total\\{.*} 65536\n");
        Path page = directory.resolve("report.html");
        Cli.run("report", image, "--output", page).ok();
        assertThat(Files.readString(page)).containsSubsequence("The filesystem is ext4.", "journal", "64 KiB");
    }

    @Test
    void locateSaysWhatAnAddressHolds() throws IOException {
        assertThat(Cli.run("wear", image, "--locate", 4096).ok().out())
                .containsPattern("Holds +ext4 group descriptors");
        JsonNode json =
                Cli.run("wear", image, "--locate", journal, "--json").ok().json();
        assertThat(List.of("filesystem", "holds", "medium"))
                .map(key -> json.get(key).asText())
                .containsExactly("ext4", "journal", "pcm");
    }

    @Test
    void aReplayOfTheRecordRoutesAsTheDriveDid() throws IOException {
        JsonNode served = Cli.run("wear", image, "--since-mark", "--json").ok().json();
        JsonNode runs = Cli.run("replay", record, "--json", "--set=metadata=auto,off")
                .ok()
                .json();
        JsonNode packed = Cli.run("replay", record, "--json", "--pack").ok().json();
        for (JsonNode replayed : List.of(runs.get(0), packed)) {
            assertThat(replayed.get("filesystem")).isEqualTo(served.get("filesystem"));
            assertThat(replayed.at("/pcm/sectors_written").asInt()).isEqualTo(2 * (64 + 8));
            assertThat(replayed.get("notes").toString()).doesNotContain("comment");
        }
        assertThat(runs.at("/1/filesystem").isNull()).isTrue();
        assertThat(runs.at("/1/pcm/sectors_written").asInt()).isZero();
    }

    @Test
    void aTableHasTheColumnsThatOnlyALaterRunFills() {
        assertThat(Cli.run("replay", record, "--csv", "--set=metadata=off,auto")
                        .ok()
                        .out())
                .contains("filesystem.journal_bytes", "ext4,65536,8192,32768");
    }

    @Test
    void anAreaPastTheDriveIsRefusedAndOneThatWasCutShortIsLeftOut() throws IOException {
        Path changed = directory.resolve("changed.trace");
        Files.writeString(changed, Files.readString(record) + "# layout ext4 journal 0 99999999\n");
        Cli.run("replay", changed).refused(1, "lies in the drive's");
        Files.writeString(changed, Files.readString(record) + "# layout ext4 journal 0 9999999");
        assertThat(Cli.run("replay", changed, "--json")
                        .ok()
                        .json()
                        .at("/filesystem/journal_bytes")
                        .asInt())
                .isEqualTo(65536);
    }

    private static long blockOf(String request, String answer) throws Exception {
        String printed =
                Shell.run(directory, "debugfs", "-R", request, "fs").ok().out();
        return 4096 * Long.parseLong(printed.replaceAll(answer, "$1"));
    }
}
