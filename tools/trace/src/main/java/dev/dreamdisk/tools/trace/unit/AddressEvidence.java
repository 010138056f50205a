package dev.dreamdisk.tools.trace.unit;

import dev.dreamdisk.tools.trace.ColumnRole;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.Units;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.table.OperationNames;
import dev.dreamdisk.tools.trace.table.TableLayout;
import dev.dreamdisk.tools.trace.table.TableSample;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * What a table's first reads and writes say about the units of its offsets and sizes. Counts of bytes are multiples of
 * 512; counts of sectors are small, and mostly multiples of 8; and a request often starts where the one before ended.
 * Each answer lists the readings that remain.
 */
final class AddressEvidence {
    private static final long BYTE = 1;
    private static final long SECTOR = Units.SECTOR;
    private static final long PAGE = Units.PAGE;
    private static final long SECTORS_PER_PAGE = PAGE / SECTOR;
    private static final long MAX_SECTORS = 1 << 16;
    private static final double NEARLY_ALL = 0.9;

    /** Fewer rows than this show no pattern. */
    private static final int FEW = 4;

    /** It takes this many rows to doubt the units that a format states. */
    private static final int MANY = 16;

    private final TableSample table;
    private final long[] offsets;
    private final long[] sizes;
    private final long[] places;
    private final long median;
    private final long largest;
    private final boolean sizesAligned;

    AddressEvidence(TableSample table, TraceOptions options) {
        this.table = table;
        TableLayout layout = table.layout();
        List<long[]> transfers = new ArrayList<>();
        for (LineFields row : table.rows()) {
            BigDecimal offset = table.count(row, ColumnRole.OFFSET);
            BigDecimal size = table.count(row, ColumnRole.SIZE);
            OperationNames.OperationMeaning meaning =
                    OperationNames.meaning(row.text(layout.field(ColumnRole.OPERATION)), layout.codes(), options);
            boolean moves = meaning == null
                    || meaning.operation() == TraceOperation.READ
                    || meaning.operation() == TraceOperation.WRITE;
            if (moves && offset != null && size != null && offset.longValue() >= 0 && size.longValue() > 0) {
                transfers.add(new long[] {offset.longValue(), size.longValue()});
            }
        }
        offsets = transfers.stream().mapToLong(transfer -> transfer[0]).toArray();
        sizes = transfers.stream().mapToLong(transfer -> transfer[1]).toArray();
        places = Arrays.stream(offsets).filter(offset -> offset > 0).distinct().toArray();
        median =
                Arrays.stream(sizes).sorted().skip(sizes.length / 2).findFirst().orElse(0);
        largest = Arrays.stream(sizes).max().orElse(0);
        sizesAligned = share(sizes, SECTOR) == 1;
    }

    double typicalSize() {
        return (double) median;
    }

    double highestOffset() {
        return (double) Arrays.stream(offsets).max().orElse(0);
    }

    /** The units that the sizes could be in. {@code offsetUnit} is the one that was stated, or {@link Units#NONE}. */
    List<Long> sizeUnits(long offsetUnit) {
        long usual = usual(ColumnRole.SIZE);
        if (sizes.length == 0 || table.layout().hasFilesAsDevices()) {
            return List.of(usual == Units.NONE ? BYTE : usual);
        }
        if (usual == SECTOR) {
            return sizesThatShouldBeSectors(offsetUnit);
        }
        boolean tiny = sizes.length >= MANY && median < SECTOR / 4;
        if (usual == BYTE) {
            return (sizes.length >= FEW && countsPagesInSectors()) || tiny ? List.of(BYTE, SECTOR) : List.of(BYTE);
        }
        if (table.headerName(ColumnRole.SIZE).matches(".*(blocks|blks|count)")) {
            if (offsetUnit == Units.NONE && couldCountPages()) {
                return List.of(SECTOR, PAGE);
            }
            return sizesAligned && median >= PAGE
                    ? List.of(BYTE, SECTOR)
                    : List.of(offsetUnit > SECTOR ? offsetUnit : SECTOR);
        }
        return sizesAligned ? List.of(BYTE) : unalignedSizes(offsetUnit);
    }

    private List<Long> sizesThatShouldBeSectors(long offsetUnit) {
        if (!sizesAligned) {
            return median < PAGE ? List.of(SECTOR) : List.of(BYTE, SECTOR);
        }
        if (followsOn(SECTOR, BYTE)) {
            return List.of(BYTE);
        }
        // As sectors, most requests would be megabytes, or one would be more than a disk takes at once.
        boolean huge = median >= PAGE || largest >= MAX_SECTORS;
        if (!table.layout().units(ColumnRole.SIZE).contains(BYTE)) {
            return huge ? List.of(BYTE, SECTOR) : List.of(SECTOR);
        }
        // Offsets that cannot be bytes, and that advance by the sizes, are in the sizes' unit.
        if (share(places, SECTOR) < 1 && followsOn(SECTOR, SECTOR)) {
            return List.of(SECTOR);
        }
        if (huge) {
            return List.of(BYTE);
        }
        boolean besideSectors = offsetUnit == SECTOR || (offsetUnit == Units.NONE && share(places, SECTOR) < 1);
        return besideSectors && largest <= PAGE ? List.of(SECTOR) : List.of(BYTE, SECTOR);
    }

    private List<Long> unalignedSizes(long offsetUnit) {
        if (median >= PAGE) {
            return List.of(BYTE);
        }
        if (offsetUnit == SECTOR || (offsetUnit == Units.NONE && table.namesBlocks(ColumnRole.OFFSET))) {
            boolean doubtful = (sizes.length >= MANY && largest < SECTORS_PER_PAGE)
                    || (offsetUnit == Units.NONE && couldCountPages());
            return doubtful ? List.of(SECTOR, PAGE) : List.of(SECTOR);
        }
        if (countsPagesInSectors()) {
            return offsetUnit == Units.NONE ? List.of(SECTOR) : List.of(BYTE, SECTOR);
        }
        boolean small = median < SECTOR || (share(sizes, SECTORS_PER_PAGE) >= NEARLY_ALL && largest < PAGE);
        return small && sizes.length >= FEW ? List.of(BYTE, SECTOR, PAGE) : List.of(BYTE);
    }

    /** As sectors, most requests would be less than a page, and would start inside one. */
    private boolean couldCountPages() {
        return sizes.length >= MANY && median < SECTORS_PER_PAGE && startsInsidePages();
    }

    private boolean startsInsidePages() {
        return share(places, SECTORS_PER_PAGE) < 0.5;
    }

    private boolean countsPagesInSectors() {
        return median < PAGE
                && share(sizes, SECTORS_PER_PAGE) >= NEARLY_ALL
                && Arrays.stream(sizes).anyMatch(size -> size == SECTORS_PER_PAGE);
    }

    List<Long> offsetUnits(long sizeUnit) {
        long expected = table.namesBlocks(ColumnRole.OFFSET) ? SECTOR : usual(ColumnRole.OFFSET);
        if (table.layout().hasFilesAsDevices()) {
            return List.of(expected);
        }
        // A format that was wrong about the sizes has no say in the offsets.
        if (usual(ColumnRole.SIZE) == SECTOR && sizeUnit == BYTE && share(places, SECTOR) >= NEARLY_ALL) {
            expected = Units.NONE;
        }
        long shown = LongStream.of(expected == Units.NONE ? sizeUnit : expected, BYTE, SECTOR, PAGE)
                .filter(unit -> followsOn(unit, sizeUnit))
                .findFirst()
                .orElse(Units.NONE);
        if (expected == Units.NONE) {
            return shown != Units.NONE ? List.of(shown) : unnamedOffsets(sizeUnit);
        }
        if (expected == SECTOR && sizeUnit == PAGE && shown != SECTOR && startsInsidePages()) {
            return List.of(SECTOR, PAGE);
        }
        if (shown == expected || places.length < MANY || isOneStride()) {
            return List.of(expected);
        }
        if (shown != Units.NONE) {
            return List.of(expected, shown);
        }
        boolean doubtful = expected == BYTE
                ? sizesAligned && share(places, SECTOR) < 1 - NEARLY_ALL
                : areAlignedLikeBytes(sizeUnit);
        return doubtful ? List.of(BYTE, SECTOR) : List.of(expected);
    }

    private List<Long> unnamedOffsets(long sizeUnit) {
        if (sizeUnit != BYTE) {
            return places.length >= FEW && areAlignedLikeBytes(sizeUnit) ? List.of(BYTE, sizeUnit) : List.of(sizeUnit);
        }
        if (!sizesAligned || places.length < FEW || share(places, SECTOR) >= 0.5) {
            return List.of(BYTE);
        }
        return share(places, SECTORS_PER_PAGE) >= NEARLY_ALL ? List.of(SECTOR) : List.of(BYTE, SECTOR, PAGE);
    }

    /** As sectors, small requests would all start at multiples of 256 KiB or 2 MiB. */
    private boolean areAlignedLikeBytes(long sizeUnit) {
        long divisor = Arrays.stream(places)
                .mapToObj(BigInteger::valueOf)
                .reduce(BigInteger.ZERO, BigInteger::gcd)
                .longValue();
        return (divisor == SECTOR || divisor == PAGE) && (double) median * (double) sizeUnit < SECTOR * SECTOR;
    }

    /** Whether, in these units, a twentieth of the requests start where the one before ended. */
    private boolean followsOn(long offsetUnit, long sizeUnit) {
        long count = IntStream.range(1, offsets.length)
                .filter(row -> (offsets[row] - offsets[row - 1]) * offsetUnit == sizes[row - 1] * sizeUnit)
                .count();
        return count >= FEW - 1 && 20 * count >= offsets.length;
    }

    /** Evenly spaced requests look sequential in one unit and strided in another. */
    private boolean isOneStride() {
        long stride = offsets[1] - offsets[0];
        return IntStream.range(1, offsets.length)
                        .filter(row -> offsets[row] - offsets[row - 1] == stride)
                        .count()
                >= NEARLY_ALL * (offsets.length - 1);
    }

    private long usual(ColumnRole column) {
        return table.layout().units(column).stream().findFirst().orElse(Units.NONE);
    }

    /** The share of the values that are multiples of {@code factor}; 1 if there are no values. */
    private static double share(long[] values, long factor) {
        return Arrays.stream(values)
                .mapToInt(value -> value % factor == 0 ? 1 : 0)
                .average()
                .orElse(1);
    }
}
