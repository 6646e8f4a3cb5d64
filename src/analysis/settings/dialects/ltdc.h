/* What the STM32's HAL and CubeMX share. Linux's ltdc.c sets DEPOL for an active-low DE, and PCPOL to drive
 * on the falling edge, so those two names mislead. */
#pragma once

#define LTDC_LEVEL_KEYS(prefix, hs, vs, de, pc)                                                              \
    LEVEL_KEY(prefix "HSPolarity", hs "_AL", hs "_AH"), LEVEL_KEY(prefix "VSPolarity", vs "_AL", vs "_AH"),  \
        INVERTED_KEY(prefix "DEPolarity", de "_AH", de "_AL"),                                               \
        INVERTED_KEY(prefix "PCPolarity", pc "_IIPC", pc "_IPC")

#define HAL_LEVEL_KEYS(prefix)                                                                               \
    LTDC_LEVEL_KEYS(prefix, "LTDC_HSPOLARITY", "LTDC_VSPOLARITY", "LTDC_DEPOLARITY", "LTDC_PCPOLARITY")
