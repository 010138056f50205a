package dev.dreamdisk.model.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChunksTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 15, 16, 17, 18, 300})
    void itActsAsAPlainArrayHoweverManyWordsItHas(int places) {
        Random random = new Random(places);
        int[] used = random.ints(0, 504).distinct().limit(places).toArray();
        long[] plain = new long[504];
        long[] chunk = Chunks.EMPTY;
        for (int step = 0; step < 3 * places; step++) {
            int place = used[step % places];
            plain[place] = step >= places && random.nextInt(3) == 0 ? 0 : random.nextLong();
            chunk = Chunks.put(chunk, place, plain[place]);
        }

        for (long[] form : List.of(chunk, Chunks.of(plain))) {
            long[] scratch = new long[504];
            Arrays.fill(scratch, -1);
            assertThat(Chunks.expand(form, scratch)).isEqualTo(plain);
            int next = 504;
            for (int place = 503; place >= 0; place--) {
                next = plain[place] == 0 ? next : place;
                assertThat(Chunks.get(form, place)).isEqualTo(plain[place]);
                assertThat(Chunks.nextNonZero(form, place)).isEqualTo(next);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 2", "16, 32", "17, 504"})
    void aFewWordsCostTwoEach(int words, int length) {
        long[] plain = new long[504];
        long[] chunk = Chunks.EMPTY;
        for (int place = 504 - words; place < 504; place++) {
            plain[place] = 7;
            chunk = Chunks.put(Chunks.put(chunk, place, 6), place, 7);
        }
        assertThat(chunk).hasSize(length);
        assertThat(Chunks.of(plain)).hasSize(length).isNotSameAs(plain);
    }
}
