/** The storage SPI: implement {@link dev.lockstep.adapter.Source} to query rows where they lie. */
@NullMarked
package dev.lockstep.adapter;

import org.jspecify.annotations.NullMarked;
