package dev.dreamdisk.tools.copy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.model.image.FileCopy;
import dev.dreamdisk.model.image.HostFile;
import dev.dreamdisk.model.image.WatchedFile;
import dev.dreamdisk.tools.control.ChangeWatch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntPredicate;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The writer is the test, which changes the file whenever a server could. */
class CopierTest {
    private static final int FILE_BYTES = 20 << 20;

    @TempDir
    Path directory;

    private final SplittableRandom random = new SplittableRandom(1);
    private final AtomicLong nanos = new AtomicLong();
    private Path source;
    private Path target;
    private WatchedFile file;
    private int holds;

    @BeforeEach
    void makeSource() throws IOException {
        source = directory.resolve("source");
        target = directory.resolve("target");
        file = new WatchedFile(HostFile.create(source, HostFile.Owner.APPLICATION));
        file.write(FILE_BYTES - 1, ByteBuffer.allocate(1));
        scribble(100);
    }

    @AfterEach
    void closeSource() throws IOException {
        file.close();
    }

    @Test
    void writesAndHolesBehindTheCopyReachIt() throws IOException {
        copy(writer(30, hold -> true), () -> 0, 200);
        assertThat(Files.mismatch(source, target)).isEqualTo(-1);
        assertThat(holds).isOne();
    }

    @Test
    void aFileThatGrowsMeanwhileIsCopiedToItsNewEnd() throws IOException {
        try (FileCopy copy = new FileCopy(source, target)) {
            ChangeWatch watch = writer(0, hold -> true);
            file.write(2L * FILE_BYTES, ByteBuffer.wrap(new byte[] {1}));
            new Copier(copy, watch, () -> 0).run(share -> {
                try {
                    file.write(3L * FILE_BYTES, ByteBuffer.wrap(new byte[] {2}));
                } catch (IOException failure) {
                    throw new UncheckedIOException(failure);
                }
            });
        }
        assertThat(Files.mismatch(source, target)).isEqualTo(-1);
    }

    @Test
    void aSlowDiskTakesSeveralHolds() throws IOException {
        copy(writer(1, hold -> true), () -> nanos.addAndGet(100_000_000), 15);
        assertThat(Files.mismatch(source, target)).isEqualTo(-1);
        assertThat(holds).isGreaterThan(1);
    }

    @Test
    void aHoldThatRanOutDoesNotCount() throws IOException {
        copy(writer(5, hold -> hold == 3), () -> 0, 5);
        assertThat(Files.mismatch(source, target)).isEqualTo(-1);
        assertThat(holds).isEqualTo(3);
    }

    @Test
    void aCopyThatCannotGainOnTheWriterGivesUpAndLeavesNothing() {
        assertThatThrownBy(() -> copy(writer(20, hold -> true), () -> nanos.addAndGet(300_000_000), 5))
                .hasMessageContaining("faster than it can be copied");
        assertThat(directory.toFile().list()).containsExactly("source");
    }

    @Test
    void theCopyHasNoNameUntilItIsWholeAndThenTakesNoneThatIsTaken() throws IOException {
        try (FileCopy copy = new FileCopy(source, target)) {
            copy.copyAll(share -> {});
            assertThat(directory.toFile().list()).as("what a kill would leave").containsExactly("source");
            Files.writeString(target, "mine");
            assertThatThrownBy(copy::finish).hasMessageContaining("already exists");
        }
        assertThat(target).hasContent("mine");
    }

    private void copy(ChangeWatch watch, LongSupplier clock, int changesPerStep) throws IOException {
        try (FileCopy copy = new FileCopy(source, target)) {
            new Copier(copy, watch, clock).run(share -> scribble(changesPerStep));
        }
    }

    private ChangeWatch writer(int changesPerCall, IntPredicate holdLasts) {
        return new ChangeWatch() {
            @Override
            public BitSet changes(boolean hold) {
                scribble(changesPerCall);
                return file.takeChanges(this);
            }

            @Override
            public boolean release() {
                boolean lasted = holdLasts.test(++holds);
                scribble(lasted ? 0 : changesPerCall);
                return lasted;
            }
        };
    }

    private void scribble(int changes) {
        try {
            for (int i = 0; i < changes; i++) {
                byte[] bytes = new byte[1 + random.nextInt(50_000)];
                random.nextBytes(bytes);
                int offset = random.nextInt(FILE_BYTES - 100_000);
                if (i % 3 == 2) {
                    file.punch(offset & -4096, 20 * 4096);
                } else {
                    file.write(offset, ByteBuffer.wrap(bytes));
                }
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
