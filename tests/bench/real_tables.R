# Make tables of real observations whose order in time is known, to judge causal discovery.
#
# Usage: Rscript real_tables.R FOLDER
#
# Writes FOLDER/NAME.csv (counts, in the last column Freq) and FOLDER/expected.json (sources and tiers).
# Nothing in a later tier can cause anything in an earlier one; where the direction is in doubt, the variables
# share a tier. The tiers are model-labelled, from the help pages and blind to any result of discovery.
# They do not rule out hidden common causes, selection, or clustering of units in schools and families.
# Each data set's help page credits those who collected it.
#
# Needs AER, carData, Epi, geepack, KMsurv, mlmRev, survey, survival, vcd and jsonlite
# (in Debian, r-cran- and the name in lower case).

folder <- commandArgs(trailingOnly = TRUE)
if (length(folder) != 1) stop("usage: Rscript real_tables.R FOLDER")

# One table: its source, then a c(...) of variables for each tier, earliest first.
# `prepare` gives one row for each unit; `file` is the name that data() knows.
entry <- function(source, ..., prepare = identity, file = sub(".*::", "", source)) {
  tiers <- lapply(eval(substitute(alist(...))), function(tier) as.list(tier)[-1])
  list(source = source, tiers = tiers, prepare = prepare, file = file)
}

# Did the event happen by the limit? Missing if follow-up ended sooner without it.
by_time <- function(time, event, limit) ifelse(event & time <= limit, TRUE, ifelse(time >= limit, FALSE, NA))
uncount <- function(d) d[rep(seq_len(nrow(d)), d$Freq), ]

tables <- list(
  # Experiments
  colon = entry("survival::colon", c(sex, age, obstruct, node4, extent), c(rx),
                c(recurrence = by_time(time, status, 1096)), prepare = function(d) d[d$etype == 1, ], file = "cancer"),
  resumes = entry("AER::ResumeNames", c(city, gender, ethnicity, quality, experience, honors, special), c(call)),
  star = entry("AER::STAR", c(gender, afam = ethnicity == "afam", lunchk, schoolk), c(stark), c(readk, mathk),
               c(read1, math1)),

  # Cohorts
  breastfeeding = entry("KMsurv::bfeed", c(race), c(agemth, yschool, poverty, smoke, alcohol, pc3mth),
                        c(weaned = by_time(duration, delta, 12))),
  college = entry("AER::CollegeDistance", c(gender, ethnicity, fcollege, mcollege), c(income, distance, score),
                  c(education)),
  diabetes = entry("Epi::DMlate", c(sex, born = dobth),
                   c(registered = dodm, tablets = !is.na(dooad), insulin = !is.na(doins), died = !is.na(dodth))),
  dutch_schools = entry("mlmRev::bdf", c(sex, Minority),
                        c(ses, IQ.verb, repeated = repeatgr != "0", aritPRET, langPRET), c(aritPOST, langPOST)),
  flchain = entry("survival::flchain", c(age, sex), c(kappa, lambda, creatinine, mgus),
                  c(died = by_time(futime, death, 1826))),
  london_exam = entry("mlmRev::Exam", c(sex), c(intake, standLRT, schavg, type), c(normexam)),
  mgus = entry("survival::mgus2", c(sex), c(age, hgb, creat, mspike), c(died = by_time(futime, death, 60)),
               file = "cancer"),
  muscatine = entry("geepack::muscatine", c(gender, base_age), c(obese.1), c(obese.2), c(obese.3),
                    prepare = function(d) {
                      reshape(d, direction = "wide", timevar = "occasion", v.names = c("age", "obese", "numobese"))
                    }),
  nafld = entry("survival::nafld1", c(male), c(age, bmi, nafld = id == case.id), c(died = status), file = "nafld"),
  pneumonia = entry("KMsurv::pneumon", c(race), c(mthage, education, urban, smoke, alcohol = alcohol > 0), c(bweight),
                    c(breastfed = wmonth > 0, hospital)),
  thorotrast = entry("Epi::thoro", c(sex, born = as.numeric(birthdat)), c(injected = as.numeric(injecdat), contrast),
                     c(liver, died = exitstat == 1), prepare = function(d) d[d$exitstat != 3, ]),
  wilms = entry("survival::nwtco", c(study, age, histol, instit, stage), c(relapse = by_time(edrel, rel, 730))),

  # Surveys and records
  abortion = entry("carData::CES11", c(gender),
                   c(degree = education %in% c("bachelors", "higher"), urban, importance, abortion)),
  british_election = entry("carData::BEPS", c(age, gender), c(political.knowledge, Europe, Blair, Hague, vote)),
  cholesterol = entry("survey::nhanes", c(race, agecat, sex = RIAGENDR), c(HI_CHOL)),
  contraception = entry("mlmRev::Contraception", c(age), c(urban, livch, use)),
  cps_earnings = entry("AER::CPSSW8", c(gender, age), c(education, region, earnings)),
  cps_wages = entry("AER::CPS1988", c(ethnicity), c(education, experience, region, smsa, parttime, wage)),
  divorce = entry("vcd::PreSex", c(Gender), c(PremaritalSex), c(ExtramaritalSex, MaritalStatus),
                  prepare = function(d) uncount(as.data.frame(d))),
  doctor_visits = entry("AER::DoctorVisits", c(gender, age),
                        c(income, private, lchronic, illness, reduced = reduced > 0, visits = visits > 0)),
  high_school = entry("mlmRev::Hsb82", c(minrty, sx), c(ses), c(sector, mAch)),
  immunisation = entry("mlmRev::guImmun", c(indigenous = ethn != "L", mom25p),
                       c(momEd, rural, momWork, ord, kid2p), c(immun)),
  mobility = entry("survival::logan", c(race, focc), c(education), c(occupation)),
  mortgages = entry("AER::HMDA", c(afam), c(single, selfemp, slow_credit = chist != "1", phist, pirat, lvrat), c(deny)),
  smoking_ban = entry("AER::SmokeBan", c(age, gender, afam, hispanic), c(education, ban, smoker)),
  wells = entry("carData::Wells", c(education, arsenic, distance, association), c(switch)),
  wives = entry("AER::PSID1976", c(age, meducation, feducation),
                c(education, heducation, youngkids = youngkids > 0, hwage, participation)),
  world_values = entry("carData::WVS", c(age, gender, country), c(degree, religion, poverty))
)

# Plain labels; numbers with more than five values are cut at tertiles (in two, if ties leave no more).
categorise <- function(x) {
  if (is.logical(x)) x <- ifelse(x, "yes", "no")
  if (is.numeric(x) && length(unique(x)) > 5) x <- paste0("t", 1 + (x > quantile(x, 1 / 3)) + (x > quantile(x, 2 / 3)))
  gsub("[^A-Za-z0-9]+", "_", sub("+", " plus ", x, fixed = TRUE)) |> trimws(whitespace = "_")
}

write_table <- function(name, spec) {
  origin <- strsplit(spec$source, "::")[[1]]
  loaded <- new.env()
  data(list = spec$file, package = origin[1], envir = loaded)
  units <- spec$prepare(loaded[[origin[2]]])
  tiers <- lapply(spec$tiers, function(tier) eval(as.call(c(data.frame, tier)), units))
  rows <- lapply(na.omit(data.frame(tiers)), categorise)
  counts <- as.data.frame(table(rows))
  stopifnot(length(rows) %in% 4:9, lengths(lapply(rows, unique)) %in% 2:5)
  write.csv(counts[counts$Freq > 0, ], file.path(folder, name), quote = FALSE, row.names = FALSE)
  cat(name, sum(counts$Freq), "units,", length(rows), "variables\n")
  list(source = jsonlite::unbox(paste("R", spec$source)), tiers = lapply(tiers, names))
}

dir.create(folder, showWarnings = FALSE, recursive = TRUE)
expected <- Map(write_table, paste0(names(tables), ".csv"), tables)
jsonlite::write_json(expected, file.path(folder, "expected.json"), pretty = TRUE)
