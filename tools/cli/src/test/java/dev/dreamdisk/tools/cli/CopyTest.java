package dev.dreamdisk.tools.cli;

import static dev.dreamdisk.nbd.harness.NbdClient.READ;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.api.Drive;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.model.image.FileCopy;
import dev.dreamdisk.nbd.harness.LocalServer;
import dev.dreamdisk.nbd.harness.NbdClient;
import dev.dreamdisk.nbd.harness.Noise;
import dev.dreamdisk.tools.attach.Resources;
import dev.dreamdisk.tools.control.ChangeWatch;
import dev.dreamdisk.tools.control.Control;
import dev.dreamdisk.tools.control.ControlServer;
import dev.dreamdisk.tools.control.ServedImage;
import dev.dreamdisk.tools.copy.Copier;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.Shell;
import dev.dreamdisk.tools.harness.SmallDisk;
import dev.dreamdisk.tools.serve.DriveExport;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class CopyTest {
    private static final int PAGES = 2048;

    @TempDir
    Path directory;

    private Path source;
    private Path target;

    @BeforeEach
    void name() {
        source = directory.resolve("a.img");
        target = directory.resolve("b.img");
    }

    @Test
    void aStoppedImageOfFormat1IsCopiedByteForByteSparseAndUntouched() throws Exception {
        byte[] bytes;
        try (InputStream packed = new GZIPInputStream(
                Files.newInputStream(Dreamdisk.ROOT.resolve("hfsl/src/test/resources/format-1.img.gz")))) {
            bytes = packed.readAllBytes();
        }
        Files.write(source, bytes);
        Files.setPosixFilePermissions(source, PosixFilePermissions.fromString("rw-------"));
        Cli.run("copy", source, target).ok();
        assertThat(Arrays.mismatch(Files.readAllBytes(source), bytes)).isEqualTo(-1);
        assertThat(Files.mismatch(source, target)).isEqualTo(-1);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(target)))
                .isEqualTo("rw-------");
        long usedPages = IntStream.range(0, bytes.length)
                .filter(at -> bytes[at] != 0)
                .map(at -> at / 4096)
                .distinct()
                .count();
        assertThat(Long.parseLong(Shell.run(directory, "stat", "-c%b", "b.img")
                                .out()
                                .strip())
                        / 8)
                .isBetween(usedPages, usedPages + 16)
                .isLessThan(bytes.length / 4096 / 2);
    }

    @Test
    void aNewImageIsPrivateAndSoIsTheCopyOfOneThatIsNot() throws Exception {
        create(source, 0);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(source)))
                .isEqualTo("rw-------");
        Files.setPosixFilePermissions(source, PosixFilePermissions.fromString("rw-r--r--"));
        Cli.run("copy", source, target).ok();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(target)))
                .isEqualTo("rw-------");
    }

    @Test
    void itReplacesNothingFollowsNoLinkAndCopiesOnlyImages() throws IOException {
        create(source, 0);
        Cli.run("copy", source, source).refused(1, "already exists");
        Files.createSymbolicLink(target, directory.resolve("elsewhere"));
        Cli.run("copy", source, target).refused(1, "already exists");
        Cli.run("copy", source, directory.resolve("no/b.img")).refused(1, "no such file or directory");
        Cli.run("copy", Files.writeString(directory.resolve("text"), "text"), directory.resolve("c.img"))
                .refused(1, "not a dreamdisk image");
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("a.img", "b.img", "text");
    }

    @Test
    void aFullDiskLeavesNothing() throws Exception {
        create(source, 2 << 20);
        try (SmallDisk disk = SmallDisk.mount(directory, "1M")) {
            Cli.run("copy", source, disk.path().resolve("b.img")).refused(1, "b.img", "No space");
            assertThat(disk.path()).isEmptyDirectory();
            assertThat(disk.path().toFile().getUsableSpace()).isEqualTo(1 << 20);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"xfs", "btrfs"})
    void whereTheHostHasReflinksTheCopySharesItsBlocks(String type) throws Exception {
        Require.tools("mkfs." + type, "filefrag");
        Result mounted = Shell.run(
                directory,
                "sh",
                "-c",
                "truncate -s 300M fs && mkfs." + type + " -q fs && mkdir mnt && mount -o loop fs mnt");
        Require.that(mounted.status() == 0, "mounting " + type + " needs root and its driver");
        try {
            source = create(directory.resolve("mnt/a.img"), 8 << 20);
            target = source.resolveSibling("b.img");
            assertThat(Cli.run("copy", source, target).ok().out()).contains("by reflink");
            assertThat(Files.mismatch(source, target)).isEqualTo(-1);
            assertThat(Shell.run(directory, "filefrag", "-v", "mnt/b.img")
                            .ok()
                            .out()
                            .lines()
                            .filter(line -> line.matches(" *\\d+:.*")))
                    .isNotEmpty()
                    .allMatch(extent -> extent.contains("shared"));
            assertThat(Cli.run("copy", source, directory.resolve("b.img")).ok().out())
                    .doesNotContain("reflink");
            assertThat(Files.mismatch(source, directory.resolve("b.img"))).isEqualTo(-1);
        } finally {
            Shell.run(directory, "umount", "mnt").ok();
        }
    }

    /** Write {@code n} puts {@code n} in page {@code n mod PAGES}, so a copy of one moment holds the last PAGES of them. */
    @Test
    void aCopyUnderLoadIsOfOneMomentAtItsEnd() throws Exception {
        AtomicInteger answered = new AtomicInteger();
        AtomicBoolean done = new AtomicBoolean();
        AtomicInteger before = new AtomicInteger();
        try (Resources opened = new Resources()) {
            NbdClient client = serve(opened);
            while (answered.get() < PAGES) {
                writeNext(client, answered);
            }
            Future<?> load = ForkJoinPool.commonPool().submit(() -> {
                while (!done.get()) {
                    writeNext(client, answered);
                }
                return true;
            });
            try (Control control = Control.open(source, false);
                    FileCopy copy = new FileCopy(source, target)) {
                // The file is small, so the copy is slowed to let the writer change what it has passed.
                new Copier(copy, control.watch(), System::nanoTime).run(share -> {
                    before.set(answered.get() + 300);
                    while (answered.get() < before.get() && !load.isDone()) {
                        LockSupport.parkNanos(1_000_000);
                    }
                });
            } finally {
                done.set(true);
                load.get();
            }
        }
        assertThat(Cli.run("check", target).ok().out()).contains("clean");
        int writes = Cli.run("wear", target, "--json").json().at("/host/writes").asInt();
        assertThat(writes).isBetween(before.get(), answered.get());
        try (Drive copy = Drive.openReadOnly(target)) {
            for (int write = writes - PAGES; write < writes; write++) {
                assertThat(ByteBuffer.wrap(copy.readPage(write % PAGES)).getInt())
                        .isEqualTo(write);
            }
        }
    }

    @Test
    void aCopyThatIsStuckInItsHoldLosesItAndReadsAreCountedInTheNext() throws Exception {
        try (Resources opened = new Resources()) {
            NbdClient client = serve(opened);
            ChangeWatch watch = opened.keep(Control.open(source, false)).watch();
            long startNanos = System.nanoTime();
            watch.changes(true);
            assertThat(client.call(READ, 0, 0, 4096)).isZero();
            assertThat(System.nanoTime() - startNanos).isGreaterThan(2_000_000_000L);
            assertThat(watch.release()).isFalse();
            Cli.run("copy", source, target).ok();
        }
        assertThat(Cli.run("wear", target, "--json").json().at("/host/reads").asInt())
                .isOne();
    }

    private NbdClient serve(Resources opened) throws IOException {
        ServedImage served = opened.keep(new ServedImage(create(source, 0), RunOptions.served(true, false, 1)));
        LocalServer server = new LocalServer(directory.resolve("s"), new DriveExport(served.drive()));
        opened.keep(server::close);
        opened.keep(new ControlServer(source)).start(served.control(server.server));
        NbdClient client = NbdClient.connect(server.socket);
        opened.keep(client::close);
        return client;
    }

    private static void writeNext(NbdClient client, AtomicInteger answered) throws IOException {
        byte[] page = ByteBuffer.allocate(4096).putInt(answered.get()).array();
        assertThat(client.write(4096L * (answered.get() % PAGES), page)).isZero();
        answered.incrementAndGet();
    }

    private static Path create(Path image, int noiseBytes) throws IOException {
        try (Drive drive = Drive.create(image, Map.of("size", "16M"))) {
            if (noiseBytes > 0) {
                drive.write(0, ByteBuffer.wrap(Noise.of(noiseBytes)), Hint.NONE);
            }
        }
        return image;
    }
}
