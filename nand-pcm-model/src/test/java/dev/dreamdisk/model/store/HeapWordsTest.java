package dev.dreamdisk.model.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class HeapWordsTest {
    private static final int CHUNKS = 2 * HeapWords.SEGMENT_CHUNKS + 31;
    private static final int SEGMENT_WORDS = HeapWords.SEGMENT_CHUNKS * 504;

    private final HeapWords words = new HeapWords(CHUNKS);
    private final long[] expected = new long[CHUNKS * 504];
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void itIsAnArrayWhileItsChunksFillAndAreJoined() {
        long[] run = new long[32];
        for (int step = 0; step < 6000; step++) {
            int count = 1 + random.nextInt(step < 2500 ? 1 : run.length);
            int first = step % 50 == 0 ? SEGMENT_WORDS - count / 2 : random.nextInt(expected.length - count + 1);
            Arrays.setAll(run, index -> random.nextInt(4) == 0 ? 0 : random.nextLong());
            System.arraycopy(run, 0, expected, first, count);
            if (count == 1) {
                words.put(first, run[0]);
            } else {
                words.put(first, run, count);
            }
            if (step % 100 == 0) {
                assertSameAsExpected(words);
            }
        }
        assertThat(words.heldBytes()).isEqualTo(8L * expected.length);
    }

    @Test
    void chunksAreLoadedWholeOrSparse() {
        Arrays.setAll(expected, index -> index / 504 == 40 && index % 504 > 3 ? 0 : index + 1);
        for (int chunk = 0; chunk < CHUNKS; chunk++) {
            words.putChunk(chunk, Arrays.copyOfRange(expected, chunk * 504, (chunk + 1) * 504));
        }
        assertSameAsExpected(words);
    }

    @Test
    void aSegmentThatIsHalfUsedTakesOnlyItsChunks() {
        for (int index = 0; index < SEGMENT_WORDS / 2; index++) {
            words.put(index, 1);
        }
        assertThat(words.heldBytes()).isEqualTo(8L * SEGMENT_WORDS / 2);
    }

    @Test
    void onlyAFewSegmentsAreJoinedForBeingWrittenOften() {
        int segments = HeapWords.MOST_BUSY_SEGMENTS + 3;
        HeapWords large = new HeapWords(segments * HeapWords.SEGMENT_CHUNKS);
        for (int segment = 0; segment < segments; segment++) {
            for (int put = 1; put <= 3 * SEGMENT_WORDS; put++) {
                large.put((long) segment * SEGMENT_WORDS + 600, put);
            }
            assertThat(large.get((long) segment * SEGMENT_WORDS + 600)).isEqualTo(3 * SEGMENT_WORDS);
        }
        assertThat(large.heldBytes()).isEqualTo(8L * (HeapWords.MOST_BUSY_SEGMENTS * SEGMENT_WORDS + 3 * 2));
    }

    @Test
    void aFillTakesTheNextSegmentWholeButNotTheOneAfterThat() {
        for (int index = 0; index <= SEGMENT_WORDS; index++) {
            words.put(index, 1);
        }
        words.put(2 * SEGMENT_WORDS, 1);
        assertThat(words.heldBytes()).isEqualTo(8L * (2 * SEGMENT_WORDS + 2));
    }

    private void assertSameAsExpected(HeapWords actual) {
        long[] single = new long[expected.length];
        Arrays.setAll(single, actual::get);
        assertThat(Arrays.mismatch(single, expected)).isNegative();

        long[] run = new long[32];
        actual.get(SEGMENT_WORDS - 9, run, run.length);
        assertThat(run).isEqualTo(Arrays.copyOfRange(expected, SEGMENT_WORDS - 9, SEGMENT_WORDS + 23));
        int chunk = random.nextInt(CHUNKS);
        assertThat(actual.chunk(chunk, new long[504]))
                .isEqualTo(Arrays.copyOfRange(expected, chunk * 504, (chunk + 1) * 504));

        int next = expected.length;
        for (int index = expected.length - 1; index >= 0; index--) {
            next = expected[index] == 0 ? next : index;
            if (index % 97 == 0) {
                assertThat(actual.nextNonZero(index, expected.length)).isEqualTo(next);
            }
        }
    }
}
