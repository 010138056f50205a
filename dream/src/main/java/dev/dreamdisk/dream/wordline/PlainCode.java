package dev.dreamdisk.dream.wordline;

/** A conventional drive: the first page in the LSB plane, the second in the MSB plane, and no cell left free. */
final class PlainCode implements AreaCode {
    static final PlainCode INSTANCE = new PlainCode();

    private PlainCode() {}

    @Override
    public int streamWords(Layout layout) {
        return layout.planes * layout.words;
    }

    @Override
    public boolean encode(Layout layout, Workspace work) {
        System.arraycopy(work.stream, 0, work.lsb, 0, layout.words);
        if (layout.planes == 2) {
            System.arraycopy(work.stream, layout.words, work.msb, 0, layout.words);
        }
        return true;
    }

    @Override
    public void decode(Layout layout, Workspace work, int fromWord, int toWord) {
        if (fromWord < layout.words) {
            System.arraycopy(work.lsb, 0, work.stream, 0, layout.words);
        }
        if (toWord > layout.words) {
            System.arraycopy(work.msb, 0, work.stream, layout.words, layout.words);
        }
    }

    @Override
    public void expect(Layout layout, double[] cellsByLevel) {
        int levels = 1 << layout.planes;
        for (int level = 1; level < levels; level++) {
            cellsByLevel[level] += layout.words * (Long.SIZE >> layout.planes);
        }
    }

    @Override
    public void zones(Layout layout, ZoneSink sink) {
        sink.zone(0, layout.words, layout.planes);
    }
}
