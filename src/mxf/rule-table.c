#include "mxf/rule-table.h"

#define MAPPING "ST 2065-5"
#define ERROR HS_SEVERITY_ERROR
#define WARNING HS_SEVERITY_WARNING
#define NOTE HS_SEVERITY_NOTE

static const HsRuleInfo rules[HS_N_MXF_RULES] = {
  [HS_MXF_RULE_MONOSCOPIC] = { "monoscopic", MAPPING, "4.1", ERROR,
                               N_ ("The image is stereoscopic"), N_ ("the channels of one eye") },
  [HS_MXF_RULE_CONSTRAINTS] = { "container-constraints", MAPPING, "4.1", WARNING,
                                N_ ("The descriptor has no ContainerConstraintsSubDescriptor, "
                                    "which marks a container of ST 379-2"),
                                N_ ("one") },
  [HS_MXF_RULE_BYTE_COUNT] = { "byte-count", MAPPING, "4.2", ERROR,
                               N_ ("The images differ in their byte count") },
  [HS_MXF_RULE_HOMOGENEOUS] = { "homogeneous", MAPPING, "4.2", ERROR,
                                N_ ("An attribute of Table 1 differs between the images") },
  [HS_MXF_RULE_ELEMENT_KEY] = { "element-key", MAPPING, "5.1", ERROR,
                                N_ ("An image is not under the key of the picture’s ACES "
                                    "elements") },
  [HS_MXF_RULE_WHOLE_IMAGE] = { "whole-image", MAPPING, "5.2", ERROR,
                                N_ ("The element does not hold a whole ACES image"),
                                N_ ("all of an image, from its magic number to its last line") },
  [HS_MXF_RULE_SINGLE_IMAGE] = { "single-image", MAPPING, "5.2.1", ERROR,
                                 N_ ("A frame-wrapped element holds more than one image"),
                                 N_ ("one image") },
  [HS_MXF_RULE_PACK_LABEL] = { "pack-label", MAPPING, "6.1", ERROR,
                               N_ ("A partition pack lacks the ACES container label") },
  [HS_MXF_RULE_PREFACE_LABEL] = { "preface-label", MAPPING, "6.1", ERROR,
                                  N_ ("The Preface lacks the ACES container label") },
  [HS_MXF_RULE_DESCRIPTOR_LABEL] = { "descriptor-label", MAPPING, "6.1", ERROR,
                                     N_ ("The descriptor lacks the ACES container label") },
  [HS_MXF_RULE_WRAPPING] = { "wrapping", MAPPING, "6.1", ERROR,
                             N_ ("The container label names another wrapping than the elements "
                                 "have") },
  [HS_MXF_RULE_CODING] = { "coding-label", MAPPING, "6.2", ERROR,
                           N_ ("The picture coding is not one of ACES") },
  [HS_MXF_RULE_CODING_ALPHA] = { "coding-alpha", MAPPING, "6.2", ERROR,
                                 N_ ("The picture coding is wrong about alpha") },
  [HS_MXF_RULE_SPLIT] = { "split-image", MAPPING, "7.2", ERROR,
                          N_ ("An image is not within one partition"),
                          N_ ("each image in one partition") },
  [HS_MXF_RULE_DESCRIPTOR] = { "descriptor", MAPPING, "8.1", ERROR,
                               N_ ("The file package has no RGBA descriptor for the picture"),
                               N_ ("an RGBA picture essence descriptor") },
  [HS_MXF_RULE_FORBIDDEN] = { "forbidden-item", MAPPING, "8.2.1", ERROR,
                              N_ ("The descriptor has an item that shall not be present"),
                              N_ ("no such item") },
  [HS_MXF_RULE_FRAME_LAYOUT] = { "frame-layout", MAPPING, "8.2.1", ERROR,
                                 N_ ("The frame layout is not full frame") },
  [HS_MXF_RULE_SAMPLED] = { "sampled-area", MAPPING, "8.2.1", ERROR,
                            N_ ("The sampled area is not the stored area") },
  [HS_MXF_RULE_SAMPLE_RATE] = { "sample-rate", MAPPING, "8.2.2", ERROR,
                                N_ ("The sample rate is not the edit rate") },
  [HS_MXF_RULE_STORED] = { "stored-size", MAPPING, "8.2.3", ERROR,
                           N_ ("The stored size is not that of the data window") },
  [HS_MXF_RULE_DISPLAY] = { "display-area", MAPPING, "8.2.4", ERROR,
                            N_ ("The display area is not that of the display window") },
  [HS_MXF_RULE_ASPECT] = { "aspect-ratio", MAPPING, "8.2.5", ERROR,
                           N_ ("The aspect ratio is not that of the display window and its "
                               "pixels") },
  [HS_MXF_RULE_TRANSFER] = { "transfer", MAPPING, "8.2.6", ERROR,
                             N_ ("The transfer characteristic is not given as linear") },
  [HS_MXF_RULE_PRIMARIES] = { "primaries", MAPPING, "8.2.7", ERROR,
                              N_ ("The colour primaries are not given as those of ACES") },
  [HS_MXF_RULE_SCANNING] = { "scanning-direction", MAPPING, "8.3.1", ERROR,
                             N_ ("The scanning direction is not given as 0") },
  [HS_MXF_RULE_PIXEL_LAYOUT] = { "pixel-layout", MAPPING, "8.3.2", ERROR,
                                 N_ ("The pixel layout is not that of the channels") },

  /* These cite nothing: they rest on what readers need, not on the text of ST 377-1. */
  [HS_MXF_RULE_DAMAGED] = { "file-damaged", NULL, NULL, ERROR,
                            N_ ("The file is cut short, unfinished or garbled"),
                            N_ ("a whole file") },
  [HS_MXF_RULE_INDEX] = { "index", NULL, NULL, ERROR, N_ ("The index disagrees with the essence") },
  [HS_MXF_RULE_INDEX_SHORT] = { "index-short", NULL, NULL, WARNING,
                                N_ ("The index leaves frames out") },
  [HS_MXF_RULE_INDEX_RATE] = { "index-rate", NULL, NULL, WARNING,
                               N_ ("The index does not have the picture’s edit rate") },
  [HS_MXF_RULE_DURATION] = { "duration", NULL, NULL, WARNING,
                             N_ ("A duration is not the number of frames") },
  [HS_MXF_RULE_TRACK_NUMBER] = { "track-number", NULL, NULL, WARNING,
                                 N_ ("The picture track does not have the number of its "
                                     "elements") },
  [HS_MXF_RULE_EXTRA_LABEL] = { "extra-label", NULL, NULL, WARNING,
                                N_ ("A container label stands for nothing in the file"),
                                N_ ("the ACES label alone") },
  [HS_MXF_RULE_OPEN] = { "open-metadata", NULL, NULL, WARNING,
                         N_ ("No copy of the metadata is closed and complete"),
                         N_ ("closed and complete") },
  [HS_MXF_RULE_PACK_OFFSET] = { "pack-offset", NULL, NULL, WARNING,
                                N_ ("A partition pack has a wrong offset") },
  [HS_MXF_RULE_RIP] = { "rip", NULL, NULL, WARNING,
                        N_ ("The random index pack does not lead to the partitions"),
                        N_ ("the offset of each partition") },
  [HS_MXF_RULE_NO_RIP] = { "no-rip", NULL, NULL, NOTE,
                           N_ ("The file has no random index pack, which some readers need"),
                           N_ ("one, at the end") },
  [HS_MXF_RULE_NO_INDEX] = { "no-index", NULL, NULL, NOTE,
                             N_ ("The file has no index, which some readers need"),
                             N_ ("an index table") },
  [HS_MXF_RULE_RUN_IN] = { "run-in", NULL, NULL, NOTE,
                           N_ ("The file has a run-in, which some readers refuse"),
                           N_ ("the header partition at byte 0") },
};

const HsRuleInfo *
hs_mxf_rule (HsMxfRule rule)
{
  return &rules[rule];
}
