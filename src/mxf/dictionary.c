#include "mxf/dictionary.h"

/* From the SMPTE elements register, under the names of ST 377-1 and ST 2067-50. */
static const HsMxfItemInfo items[HS_N_ITEMS] = {
  [HS_ITEM_UNKNOWN] = { NULL, 0, HS_MXF_BYTES, NULL },
  [HS_ITEM_INSTANCE_UID] = { "InstanceUID", 0x3c0a, HS_MXF_UUID, "0101011502" },
  [HS_ITEM_GENERATION_UID] = { "GenerationUID", 0x0102, HS_MXF_UUID, NULL },
  [HS_ITEM_LAST_MODIFIED] = { "LastModifiedDate", 0x3b02, HS_MXF_TIME, "02070201100204" },
  [HS_ITEM_VERSION] = { "Version", 0x3b05, HS_MXF_U16, "020301020105" },
  [HS_ITEM_IDENTIFICATIONS] = { "Identifications", 0x3b06, HS_MXF_REFERENCES, "02060101040604" },
  [HS_ITEM_CONTENT_STORAGE] = { "ContentStorage", 0x3b03, HS_MXF_REFERENCE, "02060101040201" },
  [HS_ITEM_OPERATIONAL_PATTERN] = { "OperationalPattern", 0x3b09, HS_MXF_LABEL, "0501020203" },
  [HS_ITEM_ESSENCE_CONTAINERS] = { "EssenceContainers", 0x3b0a, HS_MXF_LABELS, "05010202100201" },
  [HS_ITEM_DM_SCHEMES] = { "DMSchemes", 0x3b0b, HS_MXF_LABELS, "05010202100202" },
  [HS_ITEM_OBJECT_MODEL_VERSION] = { "ObjectModelVersion", 0x3b07, HS_MXF_U32, "020301020104" },
  [HS_ITEM_PRIMARY_PACKAGE] = { "PrimaryPackage", 0x3b08, HS_MXF_REFERENCE, "04060101040108" },
  [HS_ITEM_THIS_GENERATION_UID] = { "ThisGenerationUID", 0x3c09, HS_MXF_UUID, "020520070101" },
  [HS_ITEM_COMPANY_NAME] = { "CompanyName", 0x3c01, HS_MXF_STRING, "02052007010201" },
  [HS_ITEM_PRODUCT_NAME] = { "ProductName", 0x3c02, HS_MXF_STRING, "02052007010301" },
  [HS_ITEM_PRODUCT_VERSION] = { "ProductVersion", 0x3c03, HS_MXF_VERSION, "020520070104" },
  [HS_ITEM_VERSION_STRING] = { "VersionString", 0x3c04, HS_MXF_STRING, "02052007010501" },
  [HS_ITEM_PRODUCT_UID] = { "ProductUID", 0x3c05, HS_MXF_UUID, "020520070107" },
  [HS_ITEM_MODIFICATION_DATE] = { "ModificationDate", 0x3c06, HS_MXF_TIME, "02070201100203" },
  [HS_ITEM_TOOLKIT_VERSION] = { "ToolkitVersion", 0x3c07, HS_MXF_VERSION, "02052007010a" },
  [HS_ITEM_PLATFORM] = { "Platform", 0x3c08, HS_MXF_STRING, "02052007010601" },
  [HS_ITEM_PACKAGES] = { "Packages", 0x1901, HS_MXF_REFERENCES, "02060101040501" },
  [HS_ITEM_ESSENCE_CONTAINER_DATA] = { "EssenceContainerData", 0x1902, HS_MXF_REFERENCES,
                                       "02060101040502" },
  [HS_ITEM_LINKED_PACKAGE_UID] = { "LinkedPackageUID", 0x2701, HS_MXF_UMID, "020601010601" },
  [HS_ITEM_INDEX_SID] = { "IndexSID", 0x3f06, HS_MXF_U32, "0401030405" },
  [HS_ITEM_BODY_SID] = { "BodySID", 0x3f07, HS_MXF_U32, "0401030404" },
  [HS_ITEM_PACKAGE_UID] = { "PackageUID", 0x4401, HS_MXF_UMID, "0101011510" },
  [HS_ITEM_PACKAGE_NAME] = { "Name", 0x4402, HS_MXF_STRING, "010103030201" },
  [HS_ITEM_TRACKS] = { "Tracks", 0x4403, HS_MXF_REFERENCES, "02060101040605" },
  [HS_ITEM_PACKAGE_MODIFIED] = { "PackageModifiedDate", 0x4404, HS_MXF_TIME, "02070201100205" },
  [HS_ITEM_PACKAGE_CREATED] = { "PackageCreationDate", 0x4405, HS_MXF_TIME, "02070201100103" },
  [HS_ITEM_DESCRIPTOR] = { "Descriptor", 0x4701, HS_MXF_REFERENCE, "02060101040203" },
  [HS_ITEM_TRACK_ID] = { "TrackID", 0x4801, HS_MXF_U32, "0201070101" },
  [HS_ITEM_TRACK_NAME] = { "TrackName", 0x4802, HS_MXF_STRING, "020107010201" },
  [HS_ITEM_SEQUENCE] = { "Sequence", 0x4803, HS_MXF_REFERENCE, "02060101040204" },
  [HS_ITEM_TRACK_NUMBER] = { "TrackNumber", 0x4804, HS_MXF_U32, "0201040103" },
  [HS_ITEM_EDIT_RATE] = { "EditRate", 0x4b01, HS_MXF_RATIONAL, "0205300405" },
  [HS_ITEM_ORIGIN] = { "Origin", 0x4b02, HS_MXF_I64, "02070201030103" },
  [HS_ITEM_DATA_DEFINITION] = { "DataDefinition", 0x0201, HS_MXF_LABEL, "02040701" },
  [HS_ITEM_DURATION] = { "Duration", 0x0202, HS_MXF_I64, "02070202010103" },
  [HS_ITEM_COMPONENTS] = { "StructuralComponents", 0x1001, HS_MXF_REFERENCES, "02060101040609" },
  [HS_ITEM_SOURCE_PACKAGE_ID] = { "SourcePackageID", 0x1101, HS_MXF_UMID, "020601010301" },
  [HS_ITEM_SOURCE_TRACK_ID] = { "SourceTrackID", 0x1102, HS_MXF_U32, "020601010302" },
  [HS_ITEM_START_POSITION] = { "StartPosition", 0x1201, HS_MXF_I64, "02070201030104" },
  [HS_ITEM_START_TIMECODE] = { "StartTimecode", 0x1501, HS_MXF_I64, "02070201030105" },
  [HS_ITEM_TIMECODE_BASE] = { "RoundedTimecodeBase", 0x1502, HS_MXF_U16, "02040401010206" },
  [HS_ITEM_DROP_FRAME] = { "DropFrame", 0x1503, HS_MXF_U8, "010404010105" },
  [HS_ITEM_FILE_DESCRIPTORS] = { "FileDescriptors", 0x3f01, HS_MXF_REFERENCES, NULL },
  [HS_ITEM_SUB_DESCRIPTORS] = { "SubDescriptors", 0, HS_MXF_REFERENCES, "09060101040610" },
  [HS_ITEM_SAMPLE_RATE] = { "SampleRate", 0x3001, HS_MXF_RATIONAL, "0104060101" },
  [HS_ITEM_CONTAINER_DURATION] = { "ContainerDuration", 0x3002, HS_MXF_I64, "0104060102" },
  [HS_ITEM_ESSENCE_CONTAINER] = { "EssenceContainer", 0x3004, HS_MXF_LABEL, "02060101040102" },
  [HS_ITEM_LINKED_TRACK_ID] = { "LinkedTrackID", 0x3006, HS_MXF_U32, "050601010305" },
  [HS_ITEM_PICTURE_CODING] = { "PictureEssenceCoding", 0x3201, HS_MXF_LABEL, "0204010601" },
  [HS_ITEM_STORED_HEIGHT] = { "StoredHeight", 0x3202, HS_MXF_U32, "010401050201" },
  [HS_ITEM_STORED_WIDTH] = { "StoredWidth", 0x3203, HS_MXF_U32, "010401050202" },
  [HS_ITEM_SAMPLED_HEIGHT] = { "SampledHeight", 0x3204, HS_MXF_U32, NULL },
  [HS_ITEM_SAMPLED_WIDTH] = { "SampledWidth", 0x3205, HS_MXF_U32, NULL },
  [HS_ITEM_SAMPLED_X_OFFSET] = { "SampledXOffset", 0x3206, HS_MXF_I32, NULL },
  [HS_ITEM_SAMPLED_Y_OFFSET] = { "SampledYOffset", 0x3207, HS_MXF_I32, NULL },
  [HS_ITEM_DISPLAY_HEIGHT] = { "DisplayHeight", 0x3208, HS_MXF_U32, "01040105010b" },
  [HS_ITEM_DISPLAY_WIDTH] = { "DisplayWidth", 0x3209, HS_MXF_U32, "01040105010c" },
  [HS_ITEM_DISPLAY_X_OFFSET] = { "DisplayXOffset", 0x320a, HS_MXF_I32, "01040105010d" },
  [HS_ITEM_DISPLAY_Y_OFFSET] = { "DisplayYOffset", 0x320b, HS_MXF_I32, "01040105010e" },
  [HS_ITEM_FRAME_LAYOUT] = { "FrameLayout", 0x320c, HS_MXF_U8, "010401030104" },
  [HS_ITEM_VIDEO_LINE_MAP] = { "VideoLineMap", 0x320d, HS_MXF_I32S, "020401030205" },
  [HS_ITEM_ASPECT_RATIO] = { "AspectRatio", 0x320e, HS_MXF_RATIONAL, "010401010101" },
  [HS_ITEM_ALPHA_TRANSPARENCY] = { "AlphaTransparency", 0x320f, HS_MXF_U8, NULL },
  [HS_ITEM_TRANSFER] = { "TransferCharacteristic", 0x3210, HS_MXF_LABEL, "0204010201010102" },
  [HS_ITEM_IMAGE_ALIGNMENT_OFFSET] = { "ImageAlignmentOffset", 0x3211, HS_MXF_U32, NULL },
  [HS_ITEM_FIELD_DOMINANCE] = { "FieldDominance", 0x3212, HS_MXF_U8, NULL },
  [HS_ITEM_IMAGE_START_OFFSET] = { "ImageStartOffset", 0x3213, HS_MXF_U32, NULL },
  [HS_ITEM_IMAGE_END_OFFSET] = { "ImageEndOffset", 0x3214, HS_MXF_U32, NULL },
  [HS_ITEM_SIGNAL_STANDARD] = { "SignalStandard", 0x3215, HS_MXF_U8, NULL },
  [HS_ITEM_STORED_F2_OFFSET] = { "StoredF2Offset", 0x3216, HS_MXF_I32, NULL },
  [HS_ITEM_DISPLAY_F2_OFFSET] = { "DisplayF2Offset", 0x3217, HS_MXF_I32, NULL },
  [HS_ITEM_ACTIVE_FORMAT] = { "ActiveFormatDescriptor", 0x3218, HS_MXF_U8, NULL },
  [HS_ITEM_PRIMARIES] = { "ColorPrimaries", 0x3219, HS_MXF_LABEL, "0904010201010601" },
  [HS_ITEM_CODING_EQUATIONS] = { "CodingEquations", 0x321a, HS_MXF_LABEL, NULL },
  [HS_ITEM_PIXEL_LAYOUT] = { "PixelLayout", 0x3401, HS_MXF_LAYOUT, "020401050306" },
  [HS_ITEM_PALETTE] = { "Palette", 0x3403, HS_MXF_BYTES, NULL },
  [HS_ITEM_PALETTE_LAYOUT] = { "PaletteLayout", 0x3404, HS_MXF_LAYOUT, NULL },
  [HS_ITEM_SCANNING_DIRECTION] = { "ScanningDirection", 0x3405, HS_MXF_U8, "050401040401" },
  [HS_ITEM_COMPONENT_MAX_REF] = { "ComponentMaxRef", 0x3406, HS_MXF_U32, NULL },
  [HS_ITEM_COMPONENT_MIN_REF] = { "ComponentMinRef", 0x3407, HS_MXF_U32, NULL },
  [HS_ITEM_ALPHA_MAX_REF] = { "AlphaMaxRef", 0x3408, HS_MXF_U32, NULL },
  [HS_ITEM_ALPHA_MIN_REF] = { "AlphaMinRef", 0x3409, HS_MXF_U32, NULL },
  [HS_ITEM_ACES_AUTHORING] = { "ACESAuthoringInformation", 0, HS_MXF_STRING, "0e0401060a01" },
  [HS_ITEM_ACES_DISPLAY_PRIMARIES] = { "ACESMasteringDisplayPrimaries", 0, HS_MXF_CHROMATICITIES,
                                       "0e0401060a02" },
  [HS_ITEM_ACES_DISPLAY_WHITE] = { "ACESMasteringDisplayWhitePointChromaticity", 0,
                                   HS_MXF_CHROMATICITIES, "0e0401060a03" },
  [HS_ITEM_ACES_DISPLAY_MAXIMUM] = { "ACESMasteringDisplayMaximumLuminance", 0, HS_MXF_LUMINANCE,
                                     "0e0401060a04" },
  [HS_ITEM_ACES_DISPLAY_MINIMUM] = { "ACESMasteringDisplayMinimumLuminance", 0, HS_MXF_LUMINANCE,
                                     "0e0401060a05" },
  [HS_ITEM_TARGET_RESOURCE] = { "TargetFrameAncillaryResourceID", 0, HS_MXF_UUID, "0e0401060901" },
  [HS_ITEM_TARGET_MEDIA_TYPE] = { "MediaType", 0, HS_MXF_STRING, "0e0401060902" },
  [HS_ITEM_TARGET_INDEX] = { "TargetFrameIndex", 0, HS_MXF_I64, "0e0401060903" },
  [HS_ITEM_TARGET_TRANSFER] = { "TargetFrameTransferCharacteristic", 0, HS_MXF_LABEL,
                                "0e0401060904" },
  [HS_ITEM_TARGET_PRIMARIES] = { "TargetFrameColorPrimaries", 0, HS_MXF_LABEL, "0e0401060905" },
  [HS_ITEM_TARGET_MAX_REF] = { "TargetFrameComponentMaxRef", 0, HS_MXF_U32, "0e0401060906" },
  [HS_ITEM_TARGET_MIN_REF] = { "TargetFrameComponentMinRef", 0, HS_MXF_U32, "0e0401060907" },
  [HS_ITEM_TARGET_STREAM] = { "TargetFrameEssenceStreamID", 0, HS_MXF_U32, "0e0401060908" },
  [HS_ITEM_TARGET_SUB_DESCRIPTOR] = { "ACESPictureSubDescriptorInstanceID", 0, HS_MXF_UUID,
                                      "0e0401060909" },
  [HS_ITEM_TARGET_ENVIRONMENT] = { "TargetFrameViewingEnvironment", 0, HS_MXF_LABEL,
                                   "0e040106090a" },
  [HS_ITEM_INDEX_EDIT_RATE] = { "IndexEditRate", 0x3f0b, HS_MXF_RATIONAL, NULL },
  [HS_ITEM_INDEX_START] = { "IndexStartPosition", 0x3f0c, HS_MXF_I64, NULL },
  [HS_ITEM_INDEX_DURATION] = { "IndexDuration", 0x3f0d, HS_MXF_I64, NULL },
  [HS_ITEM_EDIT_UNIT_BYTE_COUNT] = { "EditUnitByteCount", 0x3f05, HS_MXF_U32, NULL },
  [HS_ITEM_SLICE_COUNT] = { "SliceCount", 0x3f08, HS_MXF_U8, NULL },
  [HS_ITEM_POS_TABLE_COUNT] = { "PosTableCount", 0x3f0e, HS_MXF_U8, NULL },
  [HS_ITEM_DELTA_ENTRIES] = { "DeltaEntryArray", 0x3f09, HS_MXF_BYTES, NULL },
  [HS_ITEM_INDEX_ENTRIES] = { "IndexEntryArray", 0x3f0a, HS_MXF_BYTES, NULL },
};

const HsMxfItemInfo *
hs_mxf_item_info (HsMxfItemId id)
{
  return &items[id];
}

HsUl
hs_mxf_item_ul (HsMxfItemId id)
{
  const HsUl end = hs_ul_from_hex (items[id].ul_end);
  HsUl ul = hs_ul_from_hex ("060e2b34.010101");

  memcpy (ul.bytes + HS_UL_VERSION_BYTE, end.bytes, HS_UL_SIZE - HS_UL_VERSION_BYTE);
  return ul;
}

static gboolean
has_ul (HsMxfItemId id, const HsUl *ul)
{
  if (ul == NULL || items[id].ul_end == NULL)
    return FALSE;

  const HsUl known = hs_mxf_item_ul (id);
  return hs_ul_same (ul, &known);
}

HsMxfItemId
hs_mxf_item_identify (uint16_t tag, const HsUl *ul)
{
  for (HsMxfItemId id = HS_ITEM_UNKNOWN + 1; tag != 0 && id < HS_N_ITEMS; id++)
    if (tag < HS_FIRST_DYNAMIC_TAG ? items[id].tag == tag : has_ul (id, ul))
      return id;
  return HS_ITEM_UNKNOWN;
}

size_t
hs_mxf_type_size (HsMxfType type)
{
  static const uint8_t sizes[HS_MXF_LUMINANCE + 1] = {
    [HS_MXF_U8] = 1,
    [HS_MXF_U16] = 2,
    [HS_MXF_U32] = 4,
    [HS_MXF_I32] = 4,
    [HS_MXF_I64] = 8,
    [HS_MXF_RATIONAL] = 8,
    [HS_MXF_TIME] = 8,
    [HS_MXF_VERSION] = 10,
    [HS_MXF_UUID] = HS_UL_SIZE,
    [HS_MXF_UMID] = HS_UMID_SIZE,
    [HS_MXF_LABEL] = HS_UL_SIZE,
    [HS_MXF_REFERENCE] = HS_UL_SIZE,
    [HS_MXF_LAYOUT] = 16,
    [HS_MXF_LUMINANCE] = 4,
  };
  return sizes[type];
}
