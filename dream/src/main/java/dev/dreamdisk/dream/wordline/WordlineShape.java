package dev.dreamdisk.dream.wordline;

/**
 * The size of a wordline.
 *
 * @param pageBytes user bytes in one plane
 * @param map the cells' levels, which give the number of planes
 * @param oobBytes out-of-band bytes in one plane, in whole longs
 */
public record WordlineShape(int pageBytes, GrayMap map, int oobBytes) {
    /** Payload and metadata arrays are this much longer than their largest content; the codec may overwrite it. */
    public static final int SLACK_BYTES = 64;

    static final int MAX_PAGE_BYTES = 16 << 10;

    static final int MAX_PAYLOAD_BYTES = 4 * MAX_PAGE_BYTES;

    public WordlineShape {
        if (pageBytes < 2048 || pageBytes > MAX_PAGE_BYTES || Integer.bitCount(pageBytes) != 1) {
            throw new IllegalArgumentException("a page is 2K, 4K, 8K or 16K, not " + pageBytes + " bytes");
        }
        if (oobBytes < pageBytes / 10 || oobBytes > pageBytes / 2 || oobBytes % Long.BYTES != 0) {
            throw new IllegalArgumentException("the OOB is 10 to 50% of a page in whole longs, not " + oobBytes);
        }
    }

    /** A wordline of SLC or MLC cells. */
    public WordlineShape(int pageBytes, int planes, int oobBytes) {
        this(pageBytes, fixedMap(planes), oobBytes);
    }

    /** A wordline of SLC or MLC cells, with the DREAM paper's 20% of out-of-band cells. */
    public WordlineShape(int pageBytes, int planes) {
        this(pageBytes, planes, pageBytes / Long.BYTES / 5 * Long.BYTES);
    }

    /** Pages in the wordline. */
    public int planes() {
        return map.planes();
    }

    /** Longs of user cells in one plane. */
    public int userWords() {
        return pageBytes / Long.BYTES;
    }

    /** Longs in one plane, OOB included. */
    public int planeWords() {
        return userWords() + oobWords();
    }

    /** The most that the user cells hold. */
    public int payloadBytes() {
        return planes() * pageBytes;
    }

    /** The most that the OOB holds beside the trailer, under every coding. */
    public int maxMetadataBytes() {
        return (metadataWords() & ~1) * planes() * Long.BYTES;
    }

    int oobWords() {
        return oobBytes / Long.BYTES;
    }

    /** Longs of OOB in one plane that the two trailer words leave. */
    int metadataWords() {
        return oobWords() - (planes() == 1 ? 2 : 1);
    }

    private static GrayMap fixedMap(int planes) {
        if (planes != 1 && planes != 2) {
            throw new IllegalArgumentException("without a Gray map a wordline has 1 or 2 planes, not " + planes);
        }
        return planes == 1 ? GrayMap.SLC : GrayMap.MLC;
    }
}
