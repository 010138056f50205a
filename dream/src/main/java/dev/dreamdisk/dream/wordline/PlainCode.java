package dev.dreamdisk.dream.wordline;

/** A conventional drive: the bits fill one plane after another, from the LSB on, and no cell left free. */
final class PlainCode implements AreaCode {
    static final PlainCode INSTANCE = new PlainCode();

    private PlainCode() {}

    @Override
    public int streamWords(AreaLayout layout) {
        return layout.planes * layout.words;
    }

    @Override
    public boolean encode(AreaLayout layout, Workspace work) {
        for (int page = 0; page < layout.planes; page++) {
            System.arraycopy(work.stream, page * layout.words, work.planes[page], 0, layout.words);
        }
        return true;
    }

    @Override
    public void need(AreaLayout layout, Workspace work, int fromWord, int toWord) {
        for (int page = fromWord / layout.words; page * layout.words < toWord; page++) {
            int first = page * layout.words;
            work.need(page, Math.max(0, fromWord - first), Math.min(layout.words, toWord - first));
        }
    }

    @Override
    public void decode(AreaLayout layout, Workspace work, int fromWord, int toWord) {
        for (int page = fromWord / layout.words; page * layout.words < toWord; page++) {
            int first = page * layout.words;
            int from = Math.max(first, fromWord);
            int words = Math.min(first + layout.words, toWord) - from;
            System.arraycopy(work.planes[page], from - first, work.stream, from, words);
        }
    }

    @Override
    public void expect(AreaLayout layout, double[] cellsByLevel) {
        int levels = 1 << layout.planes;
        for (int level = 1; level < levels; level++) {
            cellsByLevel[level] += layout.words * (Long.SIZE >> layout.planes);
        }
    }

    @Override
    public void zones(AreaLayout layout, ZoneSink sink) {
        sink.zone(0, layout.words, layout.planes);
    }
}
