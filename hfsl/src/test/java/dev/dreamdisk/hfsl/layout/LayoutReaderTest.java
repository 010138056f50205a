package dev.dreamdisk.hfsl.layout;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.layout.DiskLayout.Area;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each filesystem is made by its own mkfs, and what is expected comes from its own tools' dumps. */
class LayoutReaderTest {
    private static final Map<String, Structure> EXT_PARTS = Map.of(
            "superblock", Structure.SUPERBLOCK,
            "descriptors", Structure.GROUP_DESCRIPTORS,
            "descriptor", Structure.GROUP_DESCRIPTORS,
            "GDT blocks", Structure.GROUP_DESCRIPTORS,
            "bitmap", Structure.BITMAP,
            "table", Structure.INODE_TABLE);

    @TempDir
    private Path directory;

    private final List<Area> expected = new ArrayList<>();

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ext4 | 1G   | -b 4096",
                "ext4 | 40G  | -b 4096 -J size=1024 -O ^resize_inode",
                "ext4 | 300M | -b 1024 -O meta_bg,^resize_inode",
                "ext4 | 300M | -b 1024 -O meta_bg,^resize_inode,^64bit,^flex_bg,^sparse_super",
                "ext4 | 100M | -b 2048 -O sparse_super2 -I 1024",
                "ext4 | 300M | -b 1024 -O bigalloc -C 4096",
                "ext4 | 64M  | -O ^has_journal",
                "ext3 | 400M | -b 1024 -J size=80",
                "ext2 | 20M  | -r 0"
            })
    void extIsAsDumpe2fsSays(String type, String size, String options) throws IOException {
        MadeDisk disk =
                MadeDisk.of(directory, size, "mkfs." + type + " -q -E lazy_journal_init=1 " + options + " $disk");
        assertExt(disk, type);
    }

    @Test
    void extIsAsDumpe2fsSaysAfterGrowing() throws IOException {
        assertExt(MadeDisk.of(directory, "20M", "mkfs.ext4 -q $disk && resize2fs $disk 200M"), "ext4");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-b size=1024 -d agcount=3", "-s size=4096"})
    void xfsIsAsXfsDbSays(String options) throws IOException {
        MadeDisk disk = MadeDisk.of(directory, "333M", "mkfs.xfs -q " + options + " $disk");
        String dump = disk.run("xfs_db -r -c 'sb 0' -c print $disk");
        long blockBytes = number(dump, "blocksize = (\\d+)");
        for (int group = 0; group < number(dump, "agcount = (\\d+)"); group++) {
            String ends = disk.run("xfs_db -r -c 'sb " + group + "' -c daddr -c 'agfl " + group + "' -c daddr $disk");
            List<MatchResult> sectors = all(ends, "daddr is (\\d+)");
            long lastBlock = 512 * Long.parseLong(sectors.get(1).group(1)) / blockBytes;
            expected.add(new Area(
                    512 * Long.parseLong(sectors.get(0).group(1)),
                    (lastBlock + 1) * blockBytes,
                    Structure.GROUP_HEADERS));
        }
        long log = number(
                disk.run("xfs_db -r -c 'convert fsblock " + number(dump, "logstart = (\\d+)") + " byte' $disk"),
                "\\((\\d+)\\)");
        expected.add(new Area(log, log + blockBytes * number(dump, "logblocks = (\\d+)"), Structure.JOURNAL));
        assertLayout(disk.layout(), "xfs", blockBytes * number(dump, "dblocks = (\\d+)"));
    }

    @Test
    void f2fsIsAsItsDumpSays() throws IOException {
        MadeDisk disk = MadeDisk.of(directory, "100M", "mkfs.f2fs -q $disk");
        String dump = disk.run("dump.f2fs -d 1 $disk");
        long[] starts = List.of("cp", "sit", "nat", "ssa", "main").stream()
                .mapToLong(area -> 4096 * number(dump, "\n" + area + "_blkaddr.*: (\\d+)"))
                .toArray();
        expected.addAll(List.of(
                new Area(0, starts[0], Structure.SUPERBLOCK),
                new Area(starts[0], starts[1], Structure.CHECKPOINT),
                new Area(starts[1], starts[2], Structure.SEGMENT_TABLE),
                new Area(starts[2], starts[3], Structure.NODE_TABLE),
                new Area(starts[3], starts[4], Structure.SEGMENT_SUMMARIES)));
        assertLayout(disk.layout(), "f2fs", 4096 * number(dump, "\nblock_count.*: (\\d+)"));
    }

    @ParameterizedTest
    @CsvSource({"2M, -F 12", "64M, -F 16 --mbr=y", "300M, -F 32", "300M, -F 32 -S 4096 -s 1 -f 1"})
    void fatIsAsFsckSays(String size, String options) throws IOException {
        MadeDisk disk = MadeDisk.of(directory, size, "mkfs.fat " + options + " $disk");
        String dump = disk.run("fsck.fat -nv $disk");
        long tables = number(dump, "First FAT starts at byte (\\d+)");
        long root = tables + number(dump, "(\\d+) FATs") * number(dump, "(\\d+) bytes per FAT");
        long data = number(dump, "Data area starts at byte (\\d+)");
        expected.add(new Area(0, tables, Structure.RESERVED_SECTORS));
        expected.add(new Area(tables, root, Structure.ALLOCATION_TABLE));
        if (data > root) {
            expected.add(new Area(root, data, Structure.ROOT_DIRECTORY));
        }
        assertLayout(
                disk.layout(),
                "vfat",
                number(dump, "(\\d+) sectors total") * number(dump, "(\\d+) bytes per logical sector"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"label: dos\\n,8M\\n,,E\\n,8M\\n,8M\\n,8M\\n | 4", "label: gpt\\n,8M\\n,8M\\n,8M\\n | 3"})
    void eachPartitionIsReadWhereSfdiskPutIt(String script, int count) throws IOException {
        // The filesystem that had the whole disk is left, and must not be taken for the one in use.
        MadeDisk disk = MadeDisk.of(
                directory,
                "64M",
                "mkfs.ext2 -q $disk; printf '" + script + "' | sfdisk -q --no-tell-kernel -w never $disk");
        List<MatchResult> partitions = all(disk.run("sfdisk -d $disk"), "start= *(\\d+), size= *16384,");
        assertThat(partitions).hasSize(count);
        MadeDisk fat = MadeDisk.of(directory, "8M", "mkfs.fat $disk");
        MadeDisk ext = MadeDisk.of(directory, "8M", "mkfs.ext4 -q $disk");
        // The second partition stays empty.
        for (int index = 0; index < count; index += index == 0 ? 2 : 1) {
            MadeDisk inner = index == 0 ? fat : ext;
            long start = 512 * Long.parseLong(partitions.get(index).group(1));
            disk.run("dd if=" + inner.path() + " of=$disk bs=1M seek=" + start + " oflag=seek_bytes conv=notrunc");
            areasOf(inner.layout()).stream()
                    .map(area -> new Area(start + area.start(), start + area.end(), area.structure()))
                    .forEach(expected::add);
        }
        DiskLayout layout = disk.layout();
        assertThat(areasOf(layout)).isEqualTo(expected);
        assertThat(layout.type()).isEqualTo("vfat+ext4");
        assertThat(partitions.subList(0, 3))
                .map(partition -> layout.typeAt(512 * Long.parseLong(partition.group(1))))
                .containsExactly("vfat", null, "ext4");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "true",
                "head -c 1M /dev/urandom | dd of=$disk conv=notrunc",
                "mkswap $disk",
                "mkfs.ext4 -q -O journal_dev $disk",
                "mkfs.ext4 -q $disk; truncate -s 8M $disk"
            })
    void anythingElseIsUnknown(String command) throws IOException {
        DiskLayout layout = MadeDisk.of(directory, "16M", command).layout();
        assertThat(layout.type()).isNull();
        assertThat(areasOf(layout)).isEmpty();
    }

    private void assertExt(MadeDisk disk, String type) throws IOException {
        String dump = disk.run("dumpe2fs $disk");
        long blockBytes = number(dump, "Block size: +(\\d+)");
        for (MatchResult part : all(dump, "(superblock|descriptors?|GDT blocks|bitmap|table) at (\\d+)(?:-(\\d+))?")) {
            expect(EXT_PARTS.get(part.group(1)), part.group(2), part.group(3), blockBytes);
        }
        for (MatchResult run : all(disk.run("debugfs -R 'stat <8>' $disk"), "\\([\\d-]+\\):(\\d+)(?:-(\\d+))?")) {
            expect(Structure.JOURNAL, run.group(1), run.group(2), blockBytes);
        }
        DiskLayout layout = disk.layout();
        assertLayout(layout, type, blockBytes * number(dump, "Block count: +(\\d+)"));
        assertThat(layout.journalBytes())
                .isEqualTo(
                        dump.contains("has_journal") ? blockBytes * number(dump, "Total journal blocks: +(\\d+)") : 0);
    }

    private void expect(Structure structure, String first, String last, long blockBytes) {
        expected.add(new Area(
                blockBytes * Long.parseLong(first),
                blockBytes * (Long.parseLong(last == null ? first : last) + 1),
                structure));
    }

    private void assertLayout(DiskLayout layout, String type, long end) {
        assertThat(layout.type()).isEqualTo(type);
        expected.sort(Comparator.comparingLong(Area::start));
        List<Area> joined = new ArrayList<>();
        for (Area area : expected) {
            Area last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
            boolean joins = last != null && last.end() == area.start() && last.structure() == area.structure();
            joined.add(joins ? new Area(joined.remove(joined.size() - 1).start(), area.end(), area.structure()) : area);
        }
        assertThat(areasOf(layout))
                .filteredOn(area -> area.structure() != Structure.DATA)
                .isEqualTo(joined);
        assertThat(areasOf(layout).stream()
                        .mapToLong(area -> area.end() - area.start())
                        .sum())
                .isEqualTo(end);
    }

    /** All but what is unknown. */
    static List<Area> areasOf(DiskLayout layout) {
        List<Area> areas = new ArrayList<>();
        for (long at = 0; at < Long.MAX_VALUE; at = layout.endOf(at)) {
            if (layout.at(at) != Structure.UNKNOWN) {
                areas.add(new Area(at, layout.endOf(at), layout.at(at)));
            }
        }
        return areas;
    }

    private static long number(String text, String pattern) {
        return Long.parseLong(all(text, pattern).get(0).group(1));
    }

    private static List<MatchResult> all(String text, String pattern) {
        return Pattern.compile(pattern).matcher(text).results().toList();
    }
}
