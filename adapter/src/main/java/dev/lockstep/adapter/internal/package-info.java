/** What the adapter's packages share, and which depends on none of them. */
package dev.lockstep.adapter.internal;
