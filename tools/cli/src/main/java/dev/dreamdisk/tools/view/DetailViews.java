package dev.dreamdisk.tools.view;

import dev.dreamdisk.hfsl.api.Location;
import dev.dreamdisk.hfsl.stats.WordlineInfo;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.Json;
import dev.dreamdisk.tools.text.TextTable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The text and JSON of {@code wear --wordline} and {@code wear --locate}. */
public final class DetailViews {
    private DetailViews() {}

    public static Json json(Location at) {
        Json json = Json.document()
                .put("page", at.page())
                .put("medium", at.medium())
                .put("pcm_sectors", pcmSectors(at))
                .put("write_count", at.writeCount())
                .put("changed", at.changed());
        return json.put(
                "nand",
                at.block() < 0
                        ? null
                        : new Json()
                                .put("channel", at.channel())
                                .put("block", at.block())
                                .put("wordline", at.wordline())
                                .put("slot", at.slot())
                                .put("stored_bytes", at.storedBytes()));
    }

    public static String text(Location at) {
        String nand = at.medium() == Location.Medium.LOST
                ? "lost: what is not in PCM reads as EIO until it is overwritten"
                : at.block() < 0
                        ? "nothing"
                        : "channel " + at.channel() + ", block " + at.block() + ", wordline " + at.wordline()
                                + ", slot " + at.slot() + ", in " + at.storedBytes() + " bytes";
        return new TextTable(2)
                .row("Page", at.page() + (at.medium() == Location.Medium.NONE ? ", which reads as zeros" : ""))
                .row("In NAND", nand)
                .row("In PCM", at.pcmSectorMask() == 0 ? "nothing" : "sectors " + join(pcmSectors(at)))
                .row("Recent writes", at.writeCount())
                .row("Map entry", at.changed() ? "changed since the checkpoint" : "as in the checkpoint")
                .toString();
    }

    public static Json json(WordlineInfo info) {
        Json json = Json.document()
                .put("wordline", info.index())
                .put("block", info.block())
                .put("channel", info.channel())
                .put("programmed", info.programmed())
                .put("pe_cycles", info.peCycles())
                .put("effective_cycles", info.effectiveCycles())
                .put("recovery_gap_s", info.recoveryGapSeconds())
                .put("vth_shift_mv", info.shiftMillivolts())
                .put("rber", info.rber());
        WordlineInfo.Content content = info.content();
        return json.put(
                "content",
                content == null
                        ? null
                        : new Json()
                                .put("coding", content.coding())
                                .put("ecc", content.ecc())
                                .put("age_s", content.ageSeconds())
                                .put(
                                        "pages",
                                        content.pages().stream()
                                                .map(page -> new Json()
                                                        .put("page", page.page())
                                                        .put("stored_bytes", page.storedBytes())
                                                        .put("compression", page.compression())
                                                        .put("valid", page.valid()))
                                                .toList())
                                .put(
                                        "zones",
                                        content.zones().stream()
                                                .map(zone -> new Json()
                                                        .put("area", zone.area())
                                                        .put("start_cell", zone.startCell())
                                                        .put("cells", zone.cells())
                                                        .put("bits_per_cell", zone.bitsPerCell()))
                                                .toList())
                                .put("level_cells", content.levelCounts())
                                .put("mean_damage", content.meanDamage())
                                .put("raw_errors", content.rawErrors()));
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
                Json.word(content.coding()) + ", programmed " + Human.duration(content.ageSeconds()) + " ago");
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
