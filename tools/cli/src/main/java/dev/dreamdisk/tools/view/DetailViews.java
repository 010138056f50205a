package dev.dreamdisk.tools.view;

import dev.dreamdisk.dream.wordline.Zone;
import dev.dreamdisk.hfsl.api.Location;
import dev.dreamdisk.hfsl.stats.WordlineInfo;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.JsonOutput;
import dev.dreamdisk.tools.text.TextTable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The text and JSON of {@code wear --wordline} and {@code wear --locate}. */
public final class DetailViews {
    private DetailViews() {}

    record LocationKeys(
            long page,
            Location.Medium medium,
            List<Integer> pcmSectors,
            int writeCount,
            boolean changed,
            @Nullable NandPlace nand,
            @Nullable String filesystem,
            @Nullable String holds) {}

    record NandPlace(int channel, int block, int wordline, int slot, int storedBytes) {}

    record WordlineKeys(
            int wordline,
            int block,
            int channel,
            boolean programmed,
            long peCycles,
            double effectiveCycles,
            double recoveryGapS,
            double vthShiftMv,
            double rber,
            @Nullable ContentKeys content) {}

    record ContentKeys(
            String coding,
            String ecc,
            double ageS,
            List<WordlineInfo.Page> pages,
            List<Zone> zones,
            List<Long> levelCells,
            double meanDamage,
            List<Integer> rawErrors) {}

    public static JsonOutput.Document json(Location at) {
        NandPlace nand = at.block() < 0
                ? null
                : new NandPlace(at.channel(), at.block(), at.wordline(), at.slot(), at.storedBytes());
        return new JsonOutput.Document(new LocationKeys(
                at.page(),
                at.medium(),
                pcmSectors(at),
                at.writeCount(),
                at.changed(),
                nand,
                at.filesystem(),
                at.holds()));
    }

    public static String text(Location at) {
        String nand = at.medium() == Location.Medium.LOST
                ? "lost: what is not in PCM reads as EIO until it is overwritten"
                : at.block() < 0
                        ? "nothing"
                        : "channel " + at.channel() + ", block " + at.block() + ", wordline " + at.wordline()
                                + ", slot " + at.slot() + ", in " + at.storedBytes() + " bytes";
        String holds = at.holds();
        return new TextTable(2)
                .row("Page", at.page() + (at.medium() == Location.Medium.NONE ? ", which reads as zeros" : ""))
                .row("Holds", holds == null ? "no known filesystem" : at.filesystem() + " " + holds.replace('_', ' '))
                .row("In NAND", nand)
                .row("In PCM", at.pcmSectorMask() == 0 ? "nothing" : "sectors " + join(pcmSectors(at)))
                .row("Recent writes", at.writeCount())
                .row("Map entry", at.changed() ? "changed since the checkpoint" : "as in the checkpoint")
                .toString();
    }

    public static JsonOutput.Document json(WordlineInfo info) {
        WordlineInfo.Content content = info.content();
        ContentKeys keys = content == null
                ? null
                : new ContentKeys(
                        Human.word(content.coding()),
                        content.ecc(),
                        content.ageSeconds(),
                        content.pages(),
                        content.zones(),
                        content.levelCounts(),
                        content.meanDamage(),
                        content.rawErrors());
        return new JsonOutput.Document(new WordlineKeys(
                info.index(),
                info.block(),
                info.channel(),
                info.programmed(),
                info.peCycles(),
                info.effectiveCycles(),
                info.recoveryGapSeconds(),
                info.shiftMillivolts(),
                info.rber(),
                keys));
    }

    public static String text(WordlineInfo info) {
        TextTable table = new TextTable(2)
                .row("Wordline", info.index() + ", in block " + info.block() + " on channel " + info.channel())
                .row(
                        "Cycles",
                        info.peCycles() + " P/E, " + Human.number(info.effectiveCycles()) + " effective"
                                + (info.recoveryGapSeconds() == 0
                                        ? ""
                                        : ", " + Human.duration(info.recoveryGapSeconds()) + " apart"));
        if (!Double.isNaN(info.shiftMillivolts())) {
            table.row("Shift", Human.number(info.shiftMillivolts()) + " mV");
        }
        table.row("RBER", Human.scientific(info.rber()));
        WordlineInfo.Content content = info.content();
        if (content == null) {
            String missing = info.holdsValidPage()
                    ? "damaged in the file; run 'dreamdisk check'"
                    : "stale, and no longer in the file";
            return table.row("Content", info.programmed() ? missing : "erased").toString();
        }
        table.row(
                "Coding",
                Human.word(content.coding()) + ", programmed " + Human.duration(content.ageSeconds()) + " ago");
        content.pages()
                .forEach(page -> table.row(
                        "Page",
                        page.page() + ": " + page.storedBytes() + " bytes, " + page.compression()
                                + (page.valid() ? "" : ", stale")));
        content.zones()
                .forEach(zone -> table.row(
                        "Zone",
                        zone.area() + ": " + zone.cells() + " cells from " + zone.startCell() + ", "
                                + Human.format("%.2f bits each", zone.bitsPerCell())));
        return table + Human.wrap("Levels    ", join(content.levelCounts()) + " cells, lowest first") + "\n"
                + (Double.isNaN(content.meanDamage())
                        ? ""
                        : "Damage    " + Human.number(content.meanDamage()) + " a cell\n")
                + Human.wrap("Errors    ", join(content.rawErrors()) + " raw, by codeword") + "\n";
    }

    private static List<Integer> pcmSectors(Location at) {
        return IntStream.range(0, Integer.SIZE)
                .filter(sector -> (at.pcmSectorMask() >>> sector & 1) != 0)
                .boxed()
                .toList();
    }

    private static String join(List<?> items) {
        return items.stream().map(String::valueOf).collect(Collectors.joining(" "));
    }
}
