package dev.dreamdisk.hfsl.layout;

import static dev.dreamdisk.hfsl.layout.LayoutReaderTest.areasOf;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutTrackerTest {
    private static final int MOST_BYTES_READ = 2 << 20;

    @TempDir
    private Path directory;

    /** The disk's start. The rest holds zeros. */
    private byte[] bytes;

    private long bytesRead;

    private final DiskBytes disk = (offset, into) -> {
        bytesRead += into.length;
        if (offset < bytes.length) {
            System.arraycopy(bytes, (int) offset, into, 0, into.length);
        }
    };

    @ParameterizedTest
    @ValueSource(
            strings = {
                "4M mkfs.ext4 -q -g 512 -O meta_bg,^resize_inode $disk",
                "4M mkfs.ext3 -q $disk",
                "300M mkfs.xfs -q $disk",
                "64M mkfs.f2fs -q $disk",
                "4M mkfs.fat $disk",
                "4M printf ',,E\\n,1M\\n' | sfdisk -q --no-tell-kernel $disk; mkfs.fat --offset $(partx -go START -n 5 $disk) $disk 1000",
                "4M printf 'label: gpt\\n2048,1M\\n' | sfdisk -q --no-tell-kernel $disk; mkfs.fat --offset 2048 $disk 1000"
            })
    void whateverIsWrittenItStaysWithinBoundsAndAgreesWithAFreshReading(String making) throws IOException {
        String[] words = making.split(" ", 2);
        MadeDisk made = MadeDisk.of(directory, words[0], words[1]);
        long size = made.path().toFile().length();
        bytes = new byte[4 << 20];
        made.read(0, bytes);
        List<Integer> places = placesThatAreRead(size);
        LayoutTracker tracker = new LayoutTracker(disk, size, layout -> {});
        SplittableRandom random = new SplittableRandom(1);
        Set<List<DiskLayout.Area>> seen = new HashSet<>();
        for (int round = 0; round < 150; round++) {
            int[] damaged = random.ints(3, 0, places.size()).map(places::get).toArray();
            int[] before = Arrays.stream(damaged).map(at -> bytes[at]).toArray();
            for (int step = 0; step < 2 * damaged.length; step++) {
                int value =
                        step >= 3 ? before[step - 3] : random.nextBoolean() ? random.nextInt() : random.nextInt(-1, 2);
                write(tracker, damaged[step % 3], (byte) value);
                bytesRead = 0;
                tracker.catchUp();
                assertThat(bytesRead).isLessThanOrEqualTo(MOST_BYTES_READ);
                List<DiskLayout.Area> areas = areasOf(tracker.layout());
                assertThat(areas).isEqualTo(areasOf(LayoutReader.read(disk, size)));
                assertThat(areas.isEmpty() || areas.get(areas.size() - 1).end() <= size)
                        .isTrue();
                seen.add(areas);
            }
        }
        assertThat(seen).hasSizeGreaterThan(3);
    }

    @Test
    void countsAndTimesBesideTheFieldsCauseNoReading() throws IOException {
        MadeDisk made = MadeDisk.of(directory, "4M", "mkfs.ext4 -q $disk");
        bytes = made.bytes();
        LayoutTracker tracker = new LayoutTracker(disk, bytes.length, layout -> {});
        tracker.catchUp();
        made.run("debugfs -w -R 'write /etc/passwd file' $disk");
        assertThat(made.bytes()).isNotEqualTo(bytes);
        bytesRead = 0;
        write(tracker, 0, made.bytes());
        tracker.catchUp();
        assertThat(bytesRead).isZero();
        assertThat(tracker.layout().type()).isEqualTo("ext4");
    }

    @Test
    void aJournalWhoseTreeLoopsIsUnknown() throws IOException {
        // Each of the inode's indirect blocks names itself 256 times, which makes 16 million blocks.
        MadeDisk made = MadeDisk.of(
                directory, "4M", "mkfs.ext3 -q -b 1024 $disk; debugfs -w -R 'sif <8> block[TIND] 4000' $disk");
        bytes = made.bytes();
        assertThat(LayoutReader.read(disk, bytes.length).type()).isEqualTo("ext3");
        for (int entry = 0; entry < 256; entry++) {
            ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(4000 * 1024 + 4 * entry, 4000);
        }
        assertThat(LayoutReader.read(disk, bytes.length).type()).isNull();
    }

    @Test
    void aHostThatChangesTheLayoutWithEveryWritePaysOneChunkForEach() throws IOException {
        bytes = new byte[4096];
        MadeDisk.of(directory, "300M", "mkfs.xfs -q $disk").read(0, bytes);
        // 60,000 groups of 8 blocks, where one reading takes nearly all that it may.
        ByteBuffer.wrap(bytes).putLong(8, 480_000).putLong(48, 0).putInt(84, 8).putInt(88, 60_000);
        List<DiskLayout> layouts = new ArrayList<>();
        LayoutTracker tracker = new LayoutTracker(disk, 1L << 40, layouts::add);
        for (int write = 0; write < 1000; write++) {
            tracker.beforeWrite();
            write(tracker, 91, (byte) write);
        }
        assertThat(layouts).hasSizeBetween(16, 21);
    }

    private void write(LayoutTracker tracker, int offset, byte... data) {
        tracker.noteChange(offset, data.length, data.length == 1 && data[0] == 0 ? null : ByteBuffer.wrap(data));
        System.arraycopy(data, 0, bytes, offset, data.length);
    }

    /** The bytes whose change a reading would notice. */
    private List<Integer> placesThatAreRead(long size) throws IOException {
        List<Long> chunks = new ArrayList<>();
        FieldsRead fields = new FieldsRead(
                (offset, into) -> {
                    chunks.add(offset);
                    disk.read(offset, into);
                },
                size);
        assertThat(LayoutReader.read(fields, size).type()).isNotNull();
        List<Integer> places = new ArrayList<>();
        for (long chunk : chunks) {
            for (int at = (int) chunk; at < chunk + FieldsRead.CHUNK_BYTES; at++) {
                // A field's neighbours are damaged too, to show that they do not matter.
                if (fields.isChangedBy(at, 1, ByteBuffer.wrap(new byte[] {(byte) ~bytes[at]}))) {
                    places.addAll(List.of(at, at, at + 4));
                }
            }
        }
        return places;
    }
}
