package dev.dreamdisk.nbd.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dreamdisk.nbd.export.Export;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/**
 * Fixed newstyle negotiation for one export, which answers to any name and lists the empty one. With TLS it is the
 * specification's FORCEDTLS mode, so no state is ever negotiated before STARTTLS.
 */
public final class Handshake {
    public static final int MAX_OPTION_BYTES = 64 << 10;

    private static final long NBDMAGIC = 0x4e42444d41474943L;
    private static final long IHAVEOPT = 0x49484156454F5054L;
    private static final int FLAG_FIXED_NEWSTYLE = 1;
    private static final int FLAG_NO_ZEROES = 2;
    private static final int HANDSHAKE_FLAGS = FLAG_FIXED_NEWSTYLE | FLAG_NO_ZEROES;
    private static final int OPTION_HEADER_BYTES = 16;
    private static final int PADDING_BYTES = 124;

    private static final int OPT_EXPORT_NAME = 1;
    private static final int OPT_ABORT = 2;
    private static final int OPT_LIST = 3;
    private static final int OPT_STARTTLS = 5;
    private static final int OPT_INFO = 6;
    private static final int OPT_GO = 7;
    private static final int OPT_STRUCTURED_REPLY = 8;
    private static final int OPT_LIST_META_CONTEXT = 9;
    private static final int OPT_SET_META_CONTEXT = 10;

    private static final char INFO_EXPORT = 0;
    private static final char INFO_NAME = 1;
    private static final char INFO_BLOCK_SIZE = 3;
    private static final String ALLOCATION_CONTEXT = "base:allocation";

    private final HandshakeChannel channel;
    private final int preferredBlockBytes;
    private SessionOptions session;
    private int clientFlags;
    private int option;
    private boolean usesTls;
    private boolean finished;

    private Handshake(HandshakeChannel channel, Export export) {
        this.channel = channel;
        this.preferredBlockBytes = export.preferredBlockBytes();
        this.session = SessionOptions.simple(export);
    }

    /** Negotiates until transmission starts. Any other end is an exception; a client's own leaving is an EOF. */
    public static SessionOptions negotiate(HandshakeChannel channel, Export export) throws IOException {
        Handshake handshake = new Handshake(channel, export);
        handshake.greet();
        while (!handshake.finished) {
            handshake.nextOption();
        }
        return handshake.session;
    }

    private void greet() throws IOException {
        channel.write(ByteBuffer.allocate(18)
                .putLong(NBDMAGIC)
                .putLong(IHAVEOPT)
                .putChar((char) HANDSHAKE_FLAGS)
                .flip());
        clientFlags = channel.read(Integer.BYTES).getInt();
        if ((clientFlags & ~HANDSHAKE_FLAGS) != 0) {
            throw new ProtocolException("the client set unknown handshake flags");
        }
        if (channel.awaitsTls() && (clientFlags & FLAG_FIXED_NEWSTYLE) == 0) {
            throw new ProtocolException("the client is too old for TLS");
        }
    }

    private void nextOption() throws IOException {
        ByteBuffer header = channel.read(OPTION_HEADER_BYTES);
        if (header.getLong() != IHAVEOPT) {
            throw new ProtocolException("an option has the wrong magic number");
        }
        option = header.getInt();
        long length = Integer.toUnsignedLong(header.getInt());
        if (option == OPT_EXPORT_NAME) {
            exportName(length);
            return;
        }
        if (option == OPT_SET_META_CONTEXT) {
            // Even a failed attempt replaces the earlier choice.
            session = session.withBlockStatus(false);
        }
        if (length > MAX_OPTION_BYTES) {
            refuseOversized(length);
            return;
        }
        try {
            answer(channel.read((int) length));
        } catch (BufferUnderflowException truncated) {
            reply(OptionReply.ERR_INVALID, "the option is shorter than its fields");
        } catch (OptionRefusedException refusal) {
            reply(refusal.type, refusal.reason);
        }
    }

    private void answer(ByteBuffer data) throws IOException, OptionRefusedException {
        if (channel.awaitsTls() && option != OPT_STARTTLS && option != OPT_ABORT) {
            throw new OptionRefusedException(OptionReply.ERR_TLS_REQD, "this server requires TLS; use an nbds URI");
        }
        switch (option) {
            case OPT_ABORT -> {
                acknowledge();
                throw new EOFException("the client ended the handshake");
            }
            case OPT_LIST -> {
                requireEnd(data);
                reply(OptionReply.SERVER, ByteBuffer.allocate(Integer.BYTES).putInt(0));
                acknowledge();
            }
            case OPT_STRUCTURED_REPLY -> {
                requireEnd(data);
                session = session.withStructured();
                acknowledge();
            }
            case OPT_STARTTLS -> startTls(data);
            case OPT_INFO, OPT_GO -> info(data);
            case OPT_LIST_META_CONTEXT, OPT_SET_META_CONTEXT -> metaContext(data);
            default -> throw new OptionRefusedException(OptionReply.ERR_UNSUP, "unknown option");
        }
    }

    /** NBD_OPT_EXPORT_NAME has no error reply, so the only way to refuse it is to hang up. */
    private void exportName(long nameBytes) throws IOException {
        if (channel.awaitsTls()) {
            throw new ProtocolException("the client did not start TLS");
        }
        if (nameBytes > MAX_OPTION_BYTES) {
            throw new ProtocolException("the export's name is longer than " + MAX_OPTION_BYTES + " bytes");
        }
        channel.read((int) nameBytes);
        int padding = (clientFlags & FLAG_NO_ZEROES) == 0 ? PADDING_BYTES : 0;
        channel.write(putExport(ByteBuffer.allocate(10 + padding)).clear());
        finished = true;
    }

    /** The refusal goes first, so that the client need not send it all to learn of it. */
    private void refuseOversized(long length) throws IOException {
        reply(OptionReply.ERR_TOO_BIG, "an option may have up to " + MAX_OPTION_BYTES + " bytes");
        for (long left = length; left > 0; left -= MAX_OPTION_BYTES) {
            channel.read((int) Math.min(left, MAX_OPTION_BYTES));
        }
    }

    private void startTls(ByteBuffer data) throws IOException, OptionRefusedException {
        requireEnd(data);
        if (!channel.awaitsTls()) {
            throw usesTls
                    ? new OptionRefusedException(OptionReply.ERR_INVALID, "TLS has started already")
                    : new OptionRefusedException(OptionReply.ERR_POLICY, "this server was started without TLS");
        }
        acknowledge();
        channel.startTls();
        usesTls = true;
    }

    private void info(ByteBuffer data) throws IOException, OptionRefusedException {
        skipExportName(data);
        boolean wantsName = false;
        for (int left = data.getChar(); left > 0; left--) {
            wantsName |= data.getChar() == INFO_NAME;
        }
        requireEnd(data);

        reply(OptionReply.INFO, putExport(ByteBuffer.allocate(12).putChar(INFO_EXPORT)));
        if (wantsName) {
            reply(OptionReply.INFO, ByteBuffer.allocate(2).putChar(INFO_NAME));
        }
        // Sent asked or not, and never demanded: no request that the defaults allow is refused.
        reply(
                OptionReply.INFO,
                ByteBuffer.allocate(14)
                        .putChar(INFO_BLOCK_SIZE)
                        .putInt(1)
                        .putInt(preferredBlockBytes)
                        .putInt(SessionOptions.MAX_PAYLOAD_BYTES));
        acknowledge();
        finished = option == OPT_GO;
    }

    private void metaContext(ByteBuffer data) throws IOException, OptionRefusedException {
        boolean listing = option == OPT_LIST_META_CONTEXT;
        if (!listing && !session.structured()) {
            throw new OptionRefusedException(OptionReply.ERR_INVALID, "metadata contexts need structured replies");
        }
        skipExportName(data);
        long queries = Integer.toUnsignedLong(data.getInt());
        boolean matched = listing && queries == 0;
        for (long i = 0; i < queries; i++) {
            String query = string(data);
            matched |= query.equals(ALLOCATION_CONTEXT) || (listing && query.equals("base:"));
        }
        requireEnd(data);

        if (matched) {
            byte[] context = ALLOCATION_CONTEXT.getBytes(UTF_8);
            int id = listing ? 0 : ReplyHeader.ALLOCATION_CONTEXT_ID;
            reply(
                    OptionReply.META_CONTEXT,
                    ByteBuffer.allocate(4 + context.length).putInt(id).put(context));
        }
        if (!listing) {
            session = session.withBlockStatus(matched);
        }
        acknowledge();
    }

    private ByteBuffer putExport(ByteBuffer out) {
        return out.putLong(session.sizeBytes()).putChar((char) session.transmissionFlags());
    }

    private static String string(ByteBuffer data) throws OptionRefusedException {
        int length = data.getInt();
        if (length < 0 || length > data.remaining()) {
            throw new OptionRefusedException(OptionReply.ERR_INVALID, "a string runs past the end of the option");
        }
        byte[] bytes = new byte[length];
        data.get(bytes);
        return new String(bytes, UTF_8);
    }

    private static void requireEnd(ByteBuffer data) throws OptionRefusedException {
        if (data.hasRemaining()) {
            throw new OptionRefusedException(OptionReply.ERR_INVALID, "the option is longer than its fields");
        }
    }

    private static void skipExportName(ByteBuffer data) throws OptionRefusedException {
        string(data);
    }

    private void acknowledge() throws IOException {
        reply(OptionReply.ACK, "");
    }

    private void reply(OptionReply type, String text) throws IOException {
        channel.write(type.encode(option, text.getBytes(UTF_8)));
    }

    private void reply(OptionReply type, ByteBuffer filled) throws IOException {
        byte[] data = new byte[filled.position()];
        filled.get(0, data);
        channel.write(type.encode(option, data));
    }

    /** An option gets an error reply, and the negotiation goes on. */
    private static final class OptionRefusedException extends Exception {
        private static final long serialVersionUID = 1;

        private final OptionReply type;
        private final String reason;

        OptionRefusedException(OptionReply type, String reason) {
            super(reason, null, false, false);
            this.type = type;
            this.reason = reason;
        }
    }
}
