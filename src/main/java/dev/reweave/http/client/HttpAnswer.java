package dev.reweave.http.client;

/** An answer's status and body. */
public record HttpAnswer(int status, String body) {}
