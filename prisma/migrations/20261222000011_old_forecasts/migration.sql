GRANT DELETE ON "IssuedForecast" TO edtwin_hospital;
