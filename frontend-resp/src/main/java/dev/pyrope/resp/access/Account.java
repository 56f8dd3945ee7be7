package dev.pyrope.resp.access;

/** What clients log in to. It lasts through changes to its user, but a user that is deleted and made again gets a new one. */
final class Account {
    private volatile User user;

    Account(User user) {
        this.user = user;
    }

    User user() {
        return user;
    }

    void user(User user) {
        this.user = user;
    }
}
