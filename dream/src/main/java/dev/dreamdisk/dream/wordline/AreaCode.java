package dev.dreamdisk.dream.wordline;

/** One way to turn an area's scrambled bits into cells and back. Implementations are immutable. */
interface AreaCode {
    /** Receives the zones of an area, from its start on. */
    interface ZoneSink {
        void zone(int fromWord, int toWord, double bitsPerCell);
    }

    /** Each code is a constant of its own class, so its tables are built when it is first used. */
    static AreaCode of(Coding coding) {
        return switch (coding) {
            case PLAIN -> PlainCode.INSTANCE;
            case DREAM1 -> Dream1Code.INSTANCE;
            case DREAM2 -> Dream2Code.INSTANCE;
            case DREAM4 -> RankedCode.Four.INSTANCE;
            case DREAM8 -> RankedCode.Eight.INSTANCE;
            case BDC -> BdcCode.INSTANCE;
            case SHAPED -> ShapedCode.INSTANCE;
        };
    }

    /** Sets the zones of a layout whose length in bytes is set. */
    default void plan(AreaLayout layout, int firstPageBytes) {}

    /** Whether {@link #decode} stays in bounds on a layout that was read from cells. */
    default boolean accepts(AreaLayout layout) {
        return true;
    }

    /** How many words of the stream {@link #encode} reads. */
    default int streamWords(AreaLayout layout) {
        return layout.dataWords() + Workspace.SLACK_WORDS;
    }

    /** Turns the stream into cells. Returns false if it did not fit, which only shaping can report. */
    boolean encode(AreaLayout layout, Workspace work);

    /** Tells the workspace which cells {@link #decode} will need for these words of the stream. */
    default void need(AreaLayout layout, Workspace work, int fromWord, int toWord) {
        for (int page = 0; page < layout.planes; page++) {
            work.need(page, 0, layout.words);
        }
    }

    /** Restores at least the given words of the stream, whatever the cells hold. */
    void decode(AreaLayout layout, Workspace work, int fromWord, int toWord);

    /** Adds the cells that random bits put at levels 1 to 3, on average. */
    void expect(AreaLayout layout, double[] cellsByLevel);

    void zones(AreaLayout layout, ZoneSink sink);
}
