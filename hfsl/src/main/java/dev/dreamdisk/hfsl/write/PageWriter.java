package dev.dreamdisk.hfsl.write;

import dev.dreamdisk.hfsl.gc.Evictor;
import dev.dreamdisk.hfsl.map.PageUsage;
import dev.dreamdisk.hfsl.read.PageReader;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stage.PageCopies;
import java.io.IOException;

/** Changes one page at a time, in PCM or in NAND as the {@link Router} says. */
public final class PageWriter {
    private final Router router;
    private final boolean protectedFromPowerLoss;
    private final Evictor evictor;
    private final PageReader reader;
    private final PageUsage usage;
    private final PageCopies copies;
    private final NandWriter nand;

    public PageWriter(
            DriveSpec spec, Evictor evictor, PageReader reader, PageUsage usage, PageCopies copies, NandWriter nand) {
        router = new Router(spec);
        protectedFromPowerLoss = spec.settings().isOn(Setting.POWER_PROTECTION);
        this.evictor = evictor;
        this.reader = reader;
        this.usage = usage;
        this.copies = copies;
        this.nand = nand;
    }

    void write(Piece piece) throws IOException {
        evictor.keepRoom();
        if (router.toPcm(piece, usage)) {
            toPcm(piece);
        } else {
            nand.write(piece);
        }
    }

    /** Ends a write. */
    void end() {
        nand.endWrite();
    }

    /** With it, what is buffered is as safe as what is programmed. */
    boolean hasPowerProtection() {
        return protectedFromPowerLoss;
    }

    void programBuffered() throws IOException {
        nand.programBuffered();
    }

    void programThisWrite() throws IOException {
        nand.programThisWrite();
    }

    void trim(int page) throws IOException {
        nand.noteTrim(page);
        copies.trim(page);
    }

    private void toPcm(Piece piece) throws IOException {
        if (piece.otherSectors() != 0) {
            copies.save(piece.page);
        }
        piece.merge(reader, 0);
        usage.noteWrite(piece.page);
        copies.writeToPcm(piece.page, piece.sectors(), piece.buffer);
    }
}
