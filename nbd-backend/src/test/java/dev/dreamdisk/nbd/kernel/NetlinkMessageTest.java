package dev.dreamdisk.nbd.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The bytes follow the layout of linux/netlink.h and linux/genetlink.h. */
class NetlinkMessageTest {
    @BeforeAll
    static void littleEndian() {
        assumeTrue(ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN);
    }

    @Test
    void aLengthCoversWhatIsNestedButNotThePaddingAfterIt() {
        NetlinkMessage message = new NetlinkMessage(0x21, 3).string(10, "ab").nested(7, list -> list.u32(1, 9));
        assertThat(message.toBytes())
                .isEqualTo(bytes("28000000 2100 0500 00000000 00000000 03 01 0000"
                                + "0700 0a00 616200 00"
                                + "0c00 0780 0800 0100 09000000")
                        .array());
    }

    @Test
    void anAttributeIsFoundPastAPaddedOne() throws IOException {
        ByteBuffer reply = bytes("00".repeat(20) + "0500 0200 00 000000" + "0600 0100 2180 0000");
        assertThat(NetlinkMessage.u16Of(reply, 1)).isEqualTo(0x8021);
        assertThatIOException().isThrownBy(() -> NetlinkMessage.u16Of(reply, 3)).withMessageContaining("ioctl");
    }

    @Test
    void anAcknowledgementHoldsANegatedErrno() {
        ByteBuffer reply = bytes("24000000 0200 0000 00000000 00000000 f0ffffff");
        assertThat(NetlinkMessage.isAcknowledgement(reply)).isTrue();
        assertThat(NetlinkMessage.errno(reply)).isEqualTo(Native.EBUSY);
    }

    private static ByteBuffer bytes(String hex) {
        return ByteBuffer.wrap(HexFormat.of().parseHex(hex.replace(" ", ""))).order(ByteOrder.LITTLE_ENDIAN);
    }
}
