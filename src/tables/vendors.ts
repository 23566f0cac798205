// The column names of each vendor's files, as the vendor writes them. roles.ts adds the names that people make up.

export interface Vendor {
  readonly id?: readonly string[];
  /** Together with the id, it names an event. */
  readonly model?: readonly string[];
  readonly rate?: readonly string[];
  readonly loss?: readonly string[];
  readonly deviation?: readonly string[];
  readonly independentDeviation?: readonly string[];
  readonly correlatedDeviation?: readonly string[];
  readonly exposure?: readonly string[];
  readonly period?: readonly string[];
  readonly weight?: readonly string[];
  readonly summaryId?: readonly string[];
  readonly sampleType?: readonly string[];
  readonly sampleId?: readonly string[];
  readonly perspective?: readonly string[];
  readonly returnPeriod?: readonly string[];
  /** Whether a point is of the occurrence curve or of another. */
  readonly curveType?: readonly string[];
  /** The unit of the rates. */
  readonly rateUnit?: readonly string[];
  /** When in its period an event occurs. */
  readonly time?: readonly string[];
  /** When a part of an event's loss falls due. */
  readonly lossTime?: readonly string[];
  /** Each value marks a table of its own. */
  readonly alternatives?: readonly string[];
  /** The values mark parts of one loss. */
  readonly parts?: readonly string[];
  /** Its presence shows that the years may be those of several event sets, which the file does not count. */
  readonly eventSets?: readonly string[];
  /** These have no bearing on a price. */
  readonly ignored?: readonly string[];
}

export const VENDORS: Readonly<Record<string, Vendor>> = {
  "Oasis ORD": {
    id: ["EventId"],
    rate: ["EventRate"],
    loss: ["MeanLoss", "Loss"],
    deviation: ["SDLoss"],
    exposure: ["MaxLoss"],
    period: ["Period"],
    weight: ["PeriodWeight"],
    summaryId: ["SummaryId"],
    sampleType: ["SampleType"],
    sampleId: ["SampleId"],
    returnPeriod: ["ReturnPeriod"],
    curveType: ["EPType"],
    time: ["Year", "Month", "Day", "Hour", "Minute"],
    alternatives: ["EPCalc"],
    ignored: ["ChanceOfLoss", "FootprintExposure", "ImpactedExposure", "MeanImpactedExposure", "MaxImpactedExposure"],
  },
  "Oasis ktools": {
    id: ["event_id"],
    loss: ["mean", "loss"],
    deviation: ["standard_deviation"],
    exposure: ["exposure_value"],
    period: ["period_no"],
    summaryId: ["summary_id"],
    sampleType: ["type"],
    sampleId: ["sidx"],
    returnPeriod: ["return_period"],
    time: ["occ_year", "occ_month", "occ_day", "occ_date_id"],
  },
  "Moody's RMS": {
    id: ["EVENTID"],
    rate: ["RATE"],
    loss: ["PERSPVALUE", "positionValue"],
    independentDeviation: ["STDDEVI"],
    correlatedDeviation: ["STDDEVC"],
    exposure: ["EXPVALUE"],
    period: ["PeriodId"],
    weight: ["Weight"],
    perspective: ["PERSPCODE", "perspectiveCode"],
    curveType: ["epType"],
    time: ["EventDate"],
    lossTime: ["LossDate"],
    alternatives: ["ANLSID", "analysisId", "SimulationSetId"],
    parts: ["peril", "region"],
    ignored: ["sourceId", "oepWUC"],
  },
  Verisk: {
    id: ["EventID"],
    model: ["ModelCode"],
    // Its other losses, such as NetOfPreCATLoss, are known by the word, and GrossSD and GrossMaxLoss by their loss.
    loss: ["GroundUpLoss", "GrossLoss", "EPLoss"],
    period: ["YearID"],
    perspective: ["FinancialPerspectiveCode"],
    returnPeriod: ["ReturnPeriodYears"],
    curveType: ["EPAnnualTypeCode"],
    alternatives: ["CatalogTypeCode", "EPCurveTypeCode", "EPTargetTypeCode"],
    parts: ["PerilSetCode", "ExposureAttribute", "ExposureAttributeSID", "GeographySID", "LocationSID"],
  },
  CLIMADA: {
    id: ["event_id"],
    rate: ["event_frequency"],
    loss: ["at_event"],
    rateUnit: ["frequency_unit"],
    time: ["event_date"],
    // Details of the whole run, and a second table, of exposures, that lies beside the events.
    ignored: [
      ...["haz_type", "tag_hazard", "tag_exposure", "tag_impact_func", "unit", "tot_value", "aai_agg", "event_name"],
      ...["frequency_unit", "eai_exp", "exp_lat", "exp_lon", "exp_crs"],
    ],
  },
  OpenQuake: {
    id: ["event_id"],
    loss: ["loss", "loss_value", "structural", "nonstructural"],
    period: ["year"],
    returnPeriod: ["return_period"],
    alternatives: ["loss_type", "rlz_id", "rlzi", "stat"],
    eventSets: ["rup_id", "ses_id"],
    ignored: ["rup_id", "loss_ratio"],
  },
};
