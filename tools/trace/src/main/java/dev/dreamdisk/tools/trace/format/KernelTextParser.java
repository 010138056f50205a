package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.BlockEvent;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.Units;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.line.WordCache;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What the texts of Linux's block events share: {@code MAJOR,MINOR}, RWBS and {@code SECTOR + SECTORS}. */
abstract class KernelTextParser extends LineParser {
    static final int NO_SECTORS = -1;

    final LineFields fields = new LineFields(LineFields.BLANKS);

    KernelTextParser(TraceFormat format, ReadContext context) {
        super(format, new TraceUnits(Units.SECOND, Units.SECTOR, Units.SECTOR), context);
    }

    @Override
    final boolean hasEvents() {
        return true;
    }

    /** {@link WordCache#UNKNOWN} if the field is no device's numbers. */
    final int deviceIn(int field) throws IOException {
        int known = devices.find(fields.line(), fields.start(field), fields.end(field));
        if (known >= 0 || !fields.text(field).matches("\\d+,\\d+")) {
            return known;
        }
        return devices.add(fields.line(), fields.start(field), fields.end(field), fields.text(field));
    }

    /** Returns whether the event is worth reading, and if so starts the request. */
    final boolean begin(@Nullable BlockEvent event, int device, TraceRequest request) {
        if (!events.wantsOfKernel(event, device) || event == null) {
            return false;
        }
        request.event = event;
        request.device = device;
        return true;
    }

    /** {@code plus} is the field between the sector and the count, or {@link #NO_SECTORS}. */
    final boolean readRequest(int time, int rwbs, int plus, TraceRequest request) throws IOException {
        if (plus != NO_SECTORS) {
            request.lengthBytes = numbers.bytes(fields, plus + 1, units.sizeBytes(), "sector count");
        }
        // The sector of a flush may be 2^64 - 1.
        if (request.lengthBytes > 0) {
            request.offsetBytes = numbers.bytes(fields, plus - 1, units.offsetBytes(), "sector");
        }
        if (!Rwbs.read(fields, rwbs, request)) {
            events.leaveOutCommand(request.event, commands, fields.line());
            return false;
        }
        request.timeNanos = timeIn(fields, time);
        return true;
    }

    /** Reads {@code EVENT RWBS SECTOR + SECTORS}, from the field {@code letter} on. */
    final boolean readLettered(int time, int device, int letter, TraceRequest request) throws IOException {
        int first = fields.line().bytes[fields.start(letter)] & ~0x20;
        if (first < 'A' || first > 'Z') {
            throw malformed();
        }
        if (!begin(fields.length(letter) == 1 ? BlockEvent.ofLetter(first) : null, device, request)) {
            return false;
        }
        int sector = letter + 2;
        if (fields.count() > sector + 2 && fields.is(sector + 1, "+")) {
            return readRequest(time, letter + 1, sector + 1, request);
        }
        // Without sectors there is at most one number before a bracket: a sector, or a command's length.
        for (int field = sector; field < Math.min(fields.count(), sector + 2); field++) {
            byte opening = fields.line().bytes[fields.start(field)];
            if (opening == '[' || opening == '(') {
                return readRequest(time, letter + 1, NO_SECTORS, request);
            }
        }
        throw malformed();
    }

    abstract IOException malformed();
}
