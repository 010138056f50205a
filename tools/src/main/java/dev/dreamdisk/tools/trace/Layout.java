package dev.dreamdisk.tools.trace;

import java.util.Map;

/**
 * Where a table keeps each part of a request.
 *
 * @param fieldCount the fields that every row has
 * @param fields the field, from 0, of each column that is there
 * @param units the units that the file states; the others are guessed
 * @param codes the operations that numbers stand for
 */
record Layout(
        TraceFormat format,
        int fieldCount,
        Map<Column, Integer> fields,
        Map<Column, Long> units,
        Map<String, Operation> codes) {
    static final int ABSENT = -1;

    static final Layout SPC = new Layout(
            TraceFormat.SPC,
            5,
            Map.of(Column.DEVICE, 0, Column.OFFSET, 1, Column.SIZE, 2, Column.OPERATION, 3, Column.TIME, 4),
            Map.of(Column.SIZE, 1L, Column.TIME, Units.SECOND),
            Map.of());

    static final Layout MSR = new Layout(
            TraceFormat.MSR,
            7,
            Map.of(
                    Column.TIME, 0,
                    Column.HOST, 1,
                    Column.DEVICE, 2,
                    Column.OPERATION, 3,
                    Column.OFFSET, 4,
                    Column.SIZE, 5),
            Map.of(Column.OFFSET, 1L, Column.SIZE, 1L, Column.TIME, Units.WINDOWS_TICK),
            Map.of());

    static final Layout DISKSIM = new Layout(
            TraceFormat.DISKSIM,
            5,
            Map.of(Column.TIME, 0, Column.DEVICE, 1, Column.OFFSET, 2, Column.SIZE, 3, Column.OPERATION, 4),
            Map.of(Column.OFFSET, Units.SECTOR, Column.SIZE, Units.SECTOR),
            Map.of("0", Operation.WRITE, "1", Operation.READ));

    int field(Column column) {
        return fields.getOrDefault(column, ABSENT);
    }

    /** Whether a row has this layout's shape. */
    boolean fits(Fields row, TraceOptions options) {
        int count = row.filledCount();
        if (format == TraceFormat.SPC ? count < fieldCount : count != fieldCount) {
            return false;
        }
        for (Map.Entry<Column, Integer> entry : fields.entrySet()) {
            String text = row.text(entry.getValue());
            boolean fits = switch (entry.getKey()) {
                case OPERATION -> OperationNames.knows(text, codes, options);
                case HOST -> true;
                default -> Numbers.isNumber(text);
            };
            if (!fits) {
                return false;
            }
        }
        return true;
    }
}
