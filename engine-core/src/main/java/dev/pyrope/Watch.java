package dev.pyrope;

/**
 * Keys whose change, deletion or expiry cancels a {@linkplain Transaction#unlessChanged transaction}. A watch holds no
 * lock. When very many keys are watched at once, a change to another key may count too. One thread at a time may use it.
 */
public interface Watch extends AutoCloseable {
    /** Stops watching. The watch is then empty, and can be given keys again. */
    @Override
    void close();
}
