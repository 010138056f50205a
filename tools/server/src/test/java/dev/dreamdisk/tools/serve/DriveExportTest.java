package dev.dreamdisk.tools.serve;

import static dev.dreamdisk.nbd.harness.NbdClient.EIO;
import static dev.dreamdisk.nbd.harness.NbdClient.EPERM;
import static dev.dreamdisk.nbd.harness.NbdClient.FLUSH;
import static dev.dreamdisk.nbd.harness.NbdClient.READ;
import static dev.dreamdisk.nbd.harness.NbdClient.TRIM;
import static dev.dreamdisk.nbd.harness.NbdClient.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.image.MemoryImage;
import dev.dreamdisk.nbd.harness.LocalServer;
import dev.dreamdisk.nbd.harness.NbdClient;
import dev.dreamdisk.nbd.harness.Noise;
import dev.dreamdisk.tools.control.Control;
import dev.dreamdisk.tools.control.LocalControl;
import dev.dreamdisk.tools.harness.SampleData;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What an NBD client sees of a real drive. The protocol itself is tested in nbd-backend. */
@Timeout(120)
class DriveExportTest {
    @TempDir
    Path directory;

    /** Large requests are compressed and decompressed on the connection's thread, and small ones on the drive's. */
    @Test
    void largeAndSmallRequestsAgreeOnTheContentsPast4GiB() throws IOException {
        long start = (1L << 32) - 777;
        SplittableRandom random = new SplittableRandom(1);
        byte[] model = Arrays.copyOf(SampleData.text(3 << 20), 4 << 20);
        try (LocalServer server = serve(drive(Map.of("size", "8G")));
                NbdClient client = NbdClient.connect(server.socket)) {
            assertThat(client.write(start, Arrays.copyOf(model, 3 << 20))).isZero();
            for (int round = 0; round < 200; round++) {
                byte[] noise = Noise.of(1 + random.nextInt(20_000));
                int offset = random.nextInt(model.length - noise.length);
                System.arraycopy(noise, 0, model, offset, noise.length);
                assertThat(client.write(start + offset, noise)).isZero();
            }
            assertThat(client.call(TRIM, 0, 1 << 20, 0xFFFF_FFFFL)).isZero();
            Arrays.fill(model, 0, (1 << 20) + 776, (byte) 0);
            assertThat(client.call(FLUSH, 0, 0, 0)).isZero();
            assertThat(Arrays.mismatch(client.read(start, model.length), model)).isEqualTo(-1);
        }
    }

    @Test
    void aDriveOpenedReadOnlyIsAReadOnlyExport() throws IOException {
        MemoryImage image = new MemoryImage();
        Images.format(image, Settings.of());
        try (LocalServer server = serve(Images.open(image, RunOptions.served(false, false, 1)));
                NbdClient client = NbdClient.connect(server.socket)) {
            assertThat(server.server.transmissionFlags() & 2).as("READ_ONLY").isNotZero();
            assertThat(client.call(FLUSH, 0, 0, 0)).isZero();
        }
    }

    @Test
    void anUncorrectablePageIsEioAndTheConnectionLivesOn() throws IOException {
        Hfsl drive = drive(Map.of("size", "16M"));
        try (LocalServer server = serve(drive);
                NbdClient client = NbdClient.connect(server.socket)) {
            assertThat(client.write(0, SampleData.text(65_536))).isZero();
            Control control = LocalControl.served(drive, server.server);
            control.set(Map.of("retire", "off"));
            control.age(50_000, 0);
            assertThat(client.call(READ, 0, 0, 4096)).isEqualTo(EIO);
            assertThat(client.read(65_536, 4096)).containsOnly(0);
            assertThat(client.write(0, SampleData.text(4096))).isZero();
            assertThat(client.read(0, 4096)).isEqualTo(SampleData.text(4096));
        }
    }

    @Test
    void writesThatTheDriveTookBeforeItWoreOutAreAnsweredAsDone() throws IOException {
        Hfsl drive = drive(Map.of("size", "16M", "pcm_mode", "off"));
        drive.age(3087, 0);
        SplittableRandom random = new SplittableRandom(1);
        byte[][] pages = new byte[13][4096];
        try (LocalServer server = serve(drive);
                NbdClient client = NbdClient.connect(server.socket)) {
            List<Integer> errnos = new ArrayList<>();
            long start = 0;
            while (!errnos.contains(EPERM)) {
                start = 4096L * random.nextInt(4096 - pages.length);
                ByteBuffer batch = ByteBuffer.allocate(1 << 16);
                for (int i = 0; i < pages.length; i++) {
                    random.nextBytes(pages[i]);
                    batch.put(NbdClient.encode(WRITE, 0, i, start + 4096 * i, 4096, pages[i]));
                }
                client.send(batch);
                for (errnos.clear(); errnos.size() < pages.length; ) {
                    errnos.add(client.reply().errno());
                }
            }
            assertThat(errnos)
                    .as("the drive wears out within a batch")
                    .startsWith(0, 0)
                    .isSorted();
            for (int i = 0; i < pages.length; i++) {
                // The write that met the end may have gone either way.
                if (i != errnos.indexOf(EPERM)) {
                    boolean landed = Arrays.equals(client.read(start + 4096 * i, 4096), pages[i]);
                    assertThat(landed).as("write %d of %s", i, errnos).isEqualTo(errnos.get(i) == 0);
                }
            }
        }
    }

    /** Only the lower bound is asserted, which no slow machine can break. */
    @Test
    void underRealTimingNoReplyComesBeforeItsModelledCompletion() throws IOException {
        Hfsl drive =
                Images.inMemory(Settings.of(Map.of("size", "16M", "channels", "2")), RunOptions.served(true, true, 1));
        try (LocalServer server = serve(drive);
                NbdClient client = NbdClient.connect(server.socket)) {
            long startNanos = System.nanoTime();
            assertThat(client.call(WRITE, 0, 0, 2 << 20)).isZero();
            assertThat(System.nanoTime() - startNanos).isGreaterThan(256 / 2 * 3_150_000L);
        }
    }

    private static Hfsl drive(Map<String, String> settings) throws IOException {
        return Images.inMemory(Settings.of(settings), RunOptions.timeless());
    }

    private LocalServer serve(Hfsl drive) throws IOException {
        return new LocalServer(directory.resolve("s"), new DriveExport(drive));
    }
}
