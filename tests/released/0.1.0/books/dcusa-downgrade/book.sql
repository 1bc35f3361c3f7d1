BEGIN TRANSACTION;
CREATE TABLE gridcover_accounts (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	wake_at BIGINT NOT NULL, 
	registered SMALLINT NOT NULL, 
	label TEXT NOT NULL, 
	cover TEXT NOT NULL, 
	payment TEXT NOT NULL, 
	attention INTEGER NOT NULL, 
	urgency DOUBLE NOT NULL, 
	state BLOB NOT NULL, 
	PRIMARY KEY (book, owner)
);
INSERT INTO "gridcover_accounts" VALUES(1,'acme',1774998000,1,'acme
acme power','mpas_suspended','current',8,25000.0,X'DE0013A475736572A461636D65AA72656769737465726564C3A46E616D65AA41636D6520506F776572A5636F766572AE6D7061735F73757370656E646564A66C65646765729981A14198A141C3CE000B495DCE000B4998A838303030302E3030C0C2009194A141A838303030302E3030CE000B4998009080A10AA838303030302E3030A838303030302E3030A4302E303000A8696E746572657374929195CE000B4965C0A832353030302E3030A531312E3735CD016DA130A466656573A63130302E3030A76E6F746963657384A662726561636886A46B696E64A6627265616368A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A306239643336333861386364376261323633643038633162A96973737565645F6174CE69A94610AC64656C6976657265645F6174CE69A94610AD636F7665725F64656661756C7486A46B696E64AD636F7665725F64656661756C74A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A313366336139643138303536643738346535356565653935A96973737565645F6174CE69AFDD90AC64656C6976657265645F6174CE69AFDD90B0726573706F6E73655F6F76657264756586A46B696E64B0726573706F6E73655F6F766572647565A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A336463336134653635666263316332623238343030636339A96973737565645F6174CE69B3537FAC64656C6976657265645F6174CE69B3537FAF6D7061735F73757370656E73696F6E86A46B696E64AF6D7061735F73757370656E73696F6EA77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A666231366463643764383837616437333066343139316338A96973737565645F6174CE69B7C690AC64656C6976657265645F6174CE69B7C690A5636C6F636BCE69B7C690A9646561646C696E65739293CE69CC51F0B26669667465656E5F646179735F76616C7565A093CE69F38388AC7061796D656E745F64617465A141AE73696E63655F736E617073686F740AA662696C6C65649193CD5EFAA838303030302E30309192A141A838303030302E3030A3726176AB32353030303030302E3030A7726174696E677381A27370A342422DAC7265636F72645F7374617274CE000B495DAE66697273745F696E766F6963657391CE000B495DA662726561636883A573696E6365CE69A83AE0A56461795F30CE000B4964A472617465A531312E3735AE6C696D69745F726573746F726564CE0037B9DBA96665655F6974656D739193CE000B4965A832353030302E3030A63130302E303045EA8DAA');
INSERT INTO "gridcover_accounts" VALUES(1,'brio',1777566600,1,'brio
','normal','current',0,0.0,X'DE000CA475736572A46272696FAA72656769737465726564C3A66C65646765729981A14398A143C3CE000B4934CE000B4998A63530302E3030C0C2009194A143A63530302E3030CE000B4998009080A30A420AA63530302E3030A63530302E3030A4302E303001AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74A26537A46B696E64A463617368A6616D6F756E74A7393630302E3030A5636C6F636BCE696F5220A9646561646C696E65739193CE69F38388AC7061796D656E745F64617465A143AE73696E63655F736E617073686F7408A662696C6C65649193CD5EF8A63530302E30309192A143A63530302E3030A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BAC7265636F72645F7374617274CE000B4934AE66697273745F696E766F6963657391CE000B4934D5174E8F');
CREATE TABLE gridcover_alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT gridcover_alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "gridcover_alembic_version" VALUES('1');
CREATE TABLE gridcover_books (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	rulebook TEXT NOT NULL, 
	stamp TEXT NOT NULL, 
	live SMALLINT NOT NULL, 
	delivers SMALLINT NOT NULL, 
	clock BIGINT NOT NULL, 
	version BIGINT NOT NULL, 
	journal_seq BIGINT NOT NULL, 
	journal_hash TEXT NOT NULL, 
	shared_seq BIGINT NOT NULL, 
	log_seq BIGINT NOT NULL, 
	log_hash TEXT NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name)
);
INSERT INTO "gridcover_books" VALUES(1,'main','dcusa','gridcover 0.1.0, dcusa 0.1.0 revision 1, holidays 0.111, state 1e18b46d',1,0,1773651600,20,25,'d86e2fd5e733883fc0fad18093db3055919c3652932ffdd37f3a6be00f695daf',3,6,'839369dd6d73b7b345a42bf931c06ff3835791cbeb2c4157b2e825e0bf96dc0f');
CREATE TABLE gridcover_journal (
	book INTEGER NOT NULL, 
	seq BIGINT NOT NULL, 
	id TEXT NOT NULL, 
	type TEXT NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	recorded_at BIGINT NOT NULL, 
	shared SMALLINT NOT NULL, 
	body TEXT NOT NULL, 
	hash TEXT NOT NULL, 
	period BIGINT, 
	PRIMARY KEY (book, seq)
);
INSERT INTO "gridcover_journal" VALUES(1,1,'gridcover:clock:5fc3cdaf2f973e24300c5a12','clock.ticked','',1767603600,1767603600,0,'{"id":"gridcover:clock:5fc3cdaf2f973e24300c5a12","type":"clock.ticked","at":"2026-01-05T09:00:00Z","live":true}','1a374c38ee8484ca6547364600c4643c6795ab2f21a0dd39de6df69631b17fc4',NULL);
INSERT INTO "gridcover_journal" VALUES(1,2,'e1','base_rate.set','',1766059200,1767603600,1,'{"id":"e1","type":"base_rate.set","at":"2025-12-18T12:00:00Z","rate":"3.75"}','96df45b27f7694754ee71aab2c481b566554c97ad1b148eb6ce4179af3956896',NULL);
INSERT INTO "gridcover_journal" VALUES(1,3,'e2','rav.set','',1767603600,1767603600,1,'{"id":"e2","type":"rav.set","at":"2026-01-05T09:00:00Z","amount":"25000000.00"}','7d725571180a134a5b33baca1e4e50fc44eb4670859e0c79c754a81ef8606c2a',NULL);
INSERT INTO "gridcover_journal" VALUES(1,4,'e3','rating.set','acme',1767605400,1767605400,0,'{"id":"e3","type":"rating.set","at":"2026-01-05T09:30:00Z","agency":"sp","rating":"BBB+","party":"acme"}','29b24644a3e80c35a0435da7482ccb18e815a7d6c1d3e05ad4266571f83e6b9d',842);
INSERT INTO "gridcover_journal" VALUES(1,5,'e4','user.registered','acme',1767607200,1767607200,0,'{"id":"e4","type":"user.registered","at":"2026-01-05T10:00:00Z","user":"acme","name":"Acme Power"}','750c1c9fd73d860e3565115be560baa109e25567dd9f29feacc17dd2a4dba4e5',842);
INSERT INTO "gridcover_journal" VALUES(1,6,'e5','rating.set','brio',1767691800,1767691800,0,'{"id":"e5","type":"rating.set","at":"2026-01-06T09:30:00Z","agency":"sp","rating":"BBB+","party":"brio"}','4a6868132f5e45bb4b6f6b685c2ae3905c5a8d6b2e1fab4922a17d04a2a0a0fe',842);
INSERT INTO "gridcover_journal" VALUES(1,7,'e6','user.registered','brio',1767693600,1767693600,0,'{"id":"e6","type":"user.registered","at":"2026-01-06T10:00:00Z","user":"brio"}','cab0da753cc2b91ee460d180cf07a6fad95daacfe946264def93aa32e0118ab9',842);
INSERT INTO "gridcover_journal" VALUES(1,8,'e7','collateral.lodged','brio',1767697200,1767697200,0,'{"id":"e7","type":"collateral.lodged","at":"2026-01-06T11:00:00Z","user":"brio","collateral":"C","amount":"10000.00","kind":"cash"}','e6a526746e06b1de76fed2ee80c0d1569a193d24f9b008778a5d3985ef57b60f',842);
INSERT INTO "gridcover_journal" VALUES(1,9,'e8','invoice.issued','brio',1767780000,1767780000,0,'{"id":"e8","type":"invoice.issued","at":"2026-01-07T10:00:00Z","user":"brio","invoice":"B","amount":"400.00","due":"2026-01-14","category":"other"}','4eb61db47ba212e3c0704fbcdc7c19a606d87ba3ff23187cdbd76ffcf348d321',842);
INSERT INTO "gridcover_journal" VALUES(1,10,'gridcover:clock:6fef3cb448fb0e67541795c9','clock.ticked','',1768411800,1768411800,0,'{"id":"gridcover:clock:6fef3cb448fb0e67541795c9","type":"clock.ticked","at":"2026-01-14T17:30:00Z","live":true,"batch":0}','a7989ce16c7551a1d662bfacfbc108a85afbc1814a391bb8712c0d39b787014e',NULL);
INSERT INTO "gridcover_journal" VALUES(1,11,'gridcover:notice:b75b07377be3e0f2deeed468','notice.issued','brio',1768467600,1768467600,0,'{"id":"gridcover:notice:b75b07377be3e0f2deeed468","type":"notice.issued","at":"2026-01-15T09:00:00Z","user":"brio","kind":"payment_default","subject":"B","clause":"4.1","facts":{"value_at_risk":"1000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"0.91","ratio_limit":"100.00","unpaid":"400.00","overdue":"400.00","prepayment":"0.00","collateral":"10000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","invoice":"B","amount":"400.00","due":"2026-01-14","cure":"Pay GBP 400.00 on invoice B.","recovery_plan":"400.00 from cash C"}}','2b52995c8fb0e8d0269b324927babc6aa06008b24f89f73501263ce27f19643b',843);
INSERT INTO "gridcover_journal" VALUES(1,12,'e9','recovery.ordered','brio',1768557600,1768557600,0,'{"id":"e9","type":"recovery.ordered","at":"2026-01-16T10:00:00Z","user":"brio"}','7e30be8ca553b5d962b61e41ab94cade22c2c0d3e9de6873df3055dd50544956',843);
INSERT INTO "gridcover_journal" VALUES(1,13,'gridcover:decision:0b227dd238234a0b1a29605d','decision.recorded','brio',1768557600,1768557600,0,'{"id":"gridcover:decision:0b227dd238234a0b1a29605d","type":"decision.recorded","at":"2026-01-16T10:00:00Z","user":"brio","event":"e9","draws":[{"user":"brio","source":"cash","name":"C","amount":"400.00"}],"invoices":["B"]}','96ddcf1034f7e5366355f040ca36e5db83fa37cbcfaf484e12a43793a15b549a',843);
INSERT INTO "gridcover_journal" VALUES(1,14,'gridcover:notice:d03dd364ee4c36f8c38de830','notice.issued','brio',1768557600,1768557600,0,'{"id":"gridcover:notice:d03dd364ee4c36f8c38de830","type":"notice.issued","at":"2026-01-16T10:00:00Z","user":"brio","kind":"draw","subject":"e9","clause":"4.2","facts":{"value_at_risk":"1000.00","credit_allowance":"100000.00","credit_limit":"109600.00","indebtedness_ratio":"0.91","ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"9600.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","drawn":"400.00","draws":"400.00 from cash C"},"copies":["operator"]}','d61e5822fce96d6c53eb829d1c045d45a9d20b96d6bfb1fe05e7c72b5ded35c1',843);
INSERT INTO "gridcover_journal" VALUES(1,15,'gridcover:clock:109f44d430b84b833389c69d','clock.ticked','',1768557600,1768557600,0,'{"id":"gridcover:clock:109f44d430b84b833389c69d","type":"clock.ticked","at":"2026-01-16T10:00:00Z","live":true,"batch":3}','a090d07a93be78328b1d353325c5bc532f578aad2d9813bbe850a7f55bfa27a4',NULL);
INSERT INTO "gridcover_journal" VALUES(1,16,'e10','invoice.issued','brio',1768903200,1768903200,0,'{"id":"e10","type":"invoice.issued","at":"2026-01-20T10:00:00Z","user":"brio","invoice":"C","amount":"500.00","due":"2026-04-30"}','0fc07847077955be416d40ea9438b4a18b579355a61020e988ca1045ba5c8f20',843);
INSERT INTO "gridcover_journal" VALUES(1,17,'e11','invoice.issued','acme',1772445600,1772445600,0,'{"id":"e11","type":"invoice.issued","at":"2026-03-02T10:00:00Z","user":"acme","invoice":"A","amount":"80000.00","due":"2026-04-30"}','af9fbe4d6cc803081b5440117668d5b829534b4ba2fad8e8c61ecc0f569e1c1a',845);
INSERT INTO "gridcover_journal" VALUES(1,18,'e12','rating.set','acme',1772632800,1772632800,0,'{"id":"e12","type":"rating.set","at":"2026-03-04T14:00:00Z","agency":"sp","rating":"BB-","party":"acme"}','338cf18d0180cb23c5256bc04fa3cbc7124b388220133e88a07e3fb047096a6e',845);
INSERT INTO "gridcover_journal" VALUES(1,19,'gridcover:clock:9677dea6abba7b2b6722714a','clock.ticked','',1772632800,1772632800,0,'{"id":"gridcover:clock:9677dea6abba7b2b6722714a","type":"clock.ticked","at":"2026-03-04T14:00:00Z","live":true,"batch":1}','d631115fa5aba48c991d4c8292d8e1c785269c26b815a2a6f851f3fd26c7d3f4',NULL);
INSERT INTO "gridcover_journal" VALUES(1,20,'gridcover:notice:0b9d3638a8cd7ba263d08c1b','notice.issued','acme',1772701200,1772701200,0,'{"id":"gridcover:notice:0b9d3638a8cd7ba263d08c1b","type":"notice.issued","at":"2026-03-05T09:00:00Z","user":"acme","kind":"breach","clause":"3.2","facts":{"value_at_risk":"80000.00","credit_allowance":"75000.00","credit_limit":"75000.00","indebtedness_ratio":"106.67","ratio_limit":"100.00","unpaid":"80000.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"25000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 25,000.00 of collateral, or pay GBP 20,000.00.","deadline":"2026-03-09T23:59:59+00:00"}}','491cf78cc816f31c7c235150f88c1fd329d3c0584faac485960c1bbef9aaccbe',845);
INSERT INTO "gridcover_journal" VALUES(1,21,'gridcover:clock:ef168804f441e3b4a9ede764','clock.ticked','',1773100799,1773100799,0,'{"id":"gridcover:clock:ef168804f441e3b4a9ede764","type":"clock.ticked","at":"2026-03-09T23:59:59Z","live":true,"batch":0}','408dba1c7d73e4fdfcb82a2106460de1609b99be93256d974204e9decb694a37',NULL);
INSERT INTO "gridcover_journal" VALUES(1,22,'gridcover:notice:13f3a9d18056d784e55eee95','notice.issued','acme',1773133200,1773133200,0,'{"id":"gridcover:notice:13f3a9d18056d784e55eee95","type":"notice.issued","at":"2026-03-10T09:00:00Z","user":"acme","kind":"cover_default","clause":"3.5","facts":{"value_at_risk":"80000.00","credit_allowance":"75000.00","credit_limit":"75000.00","indebtedness_ratio":"106.67","ratio_limit":"80.00","unpaid":"80000.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"25000.00","payables":"0.00","interest":"0.00","fees":"100.00","charges_owed":"100.00","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 25,000.00 of collateral, or pay GBP 20,000.00.","response_due":"2026-03-12T23:59:59+00:00","deadline":"2026-03-16T09:00:00+00:00"},"copies":["authority","operator"]}','b5a1b2716588dadfdb99079dc3846a5c9b7918c875c63607646b351e13952612',845);
INSERT INTO "gridcover_journal" VALUES(1,23,'gridcover:notice:3dc3a4e65fbc1c2b28400cc9','notice.issued','acme',1773359999,1773359999,0,'{"id":"gridcover:notice:3dc3a4e65fbc1c2b28400cc9","type":"notice.issued","at":"2026-03-12T23:59:59Z","user":"acme","kind":"response_overdue","clause":"3.5","facts":{"value_at_risk":"80000.00","credit_allowance":"75000.00","credit_limit":"75000.00","indebtedness_ratio":"106.67","ratio_limit":"80.00","unpaid":"80000.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"25000.00","payables":"0.00","interest":"24.14","fees":"100.00","charges_owed":"124.14","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 25,000.00 of collateral, or pay GBP 20,000.00.","response_due":"2026-03-12T23:59:59+00:00","deadline":"2026-03-16T09:00:00+00:00"}}','13fcaac1cc34c75c57c1ad02191033e35fa9fa66b344b60a8a20560c47897d60',845);
INSERT INTO "gridcover_journal" VALUES(1,24,'gridcover:notice:fb16dcd7d887ad730f4191c8','notice.issued','acme',1773651600,1773651600,0,'{"id":"gridcover:notice:fb16dcd7d887ad730f4191c8","type":"notice.issued","at":"2026-03-16T09:00:00Z","user":"acme","kind":"mpas_suspension","clause":"3.5","facts":{"value_at_risk":"80000.00","credit_allowance":"75000.00","credit_limit":"75000.00","indebtedness_ratio":"106.67","ratio_limit":"80.00","unpaid":"80000.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"25000.00","payables":"0.00","interest":"48.29","fees":"100.00","charges_owed":"148.29","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 25,000.00 of collateral, or pay GBP 20,000.00."},"copies":["authority","operator"]}','73d6f20f0f696c1333508b73dd132a61cf364eb0f39faafda07ee00821594be5',845);
INSERT INTO "gridcover_journal" VALUES(1,25,'gridcover:clock:8860bc8fa4b5b564e6936680','clock.ticked','',1773651600,1773651600,0,'{"id":"gridcover:clock:8860bc8fa4b5b564e6936680","type":"clock.ticked","at":"2026-03-16T09:00:00Z","live":true,"batch":1}','d86e2fd5e733883fc0fad18093db3055919c3652932ffdd37f3a6be00f695daf',NULL);
CREATE TABLE gridcover_log (
	book INTEGER NOT NULL, 
	seq BIGINT NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	retracts BIGINT, 
	body TEXT NOT NULL, 
	hash TEXT NOT NULL, 
	PRIMARY KEY (book, seq)
);
INSERT INTO "gridcover_log" VALUES(1,1,'brio',1768411800,NULL,'{"seq":1,"kind":"transition","user":"brio","machine":"payment","source":"current","to":"payment_default","at":1768411800,"recorded_at":1768411800,"cause":"deadline payment_date B","events":[],"clause":"4.1","figures":{"value_at_risk":"1000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"0.91","ratio_limit":"100.00","unpaid":"400.00","overdue":"400.00","prepayment":"0.00","collateral":"10000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1},"edition":"DCUSA Schedule 1, 2005 draft"}','6e1b19bcfe2b11ed201ad9895f8b1cc5cbea5e9278a7fe25d89e68bdc049af52');
INSERT INTO "gridcover_log" VALUES(1,2,'brio',1768557600,NULL,'{"seq":2,"kind":"draw","user":"brio","machine":"recovery","source":"cash","to":"drawn","at":1768557600,"recorded_at":1768557600,"cause":"recovery.ordered e9","events":["e9"],"clause":"4.2(b)","figures":{"amount":"400.00","instrument":"C"},"edition":"DCUSA Schedule 1, 2005 draft"}','fb91745a45f4463ba47425799e13f47d42c8c3b69130405cf7830e594ac1f571');
INSERT INTO "gridcover_log" VALUES(1,3,'brio',1768557600,NULL,'{"seq":3,"kind":"transition","user":"brio","machine":"payment","source":"payment_default","to":"current","at":1768557600,"recorded_at":1768557600,"cause":"recovery.ordered e9","events":["e9"],"clause":"4.2","figures":{"value_at_risk":"1000.00","credit_allowance":"100000.00","credit_limit":"109600.00","indebtedness_ratio":"0.91","ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"9600.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1},"edition":"DCUSA Schedule 1, 2005 draft"}','2101d229f83e88c0b02c49651c03405d2d13a771a4846e67deacf9513145b4bf');
INSERT INTO "gridcover_log" VALUES(1,4,'acme',1772632800,NULL,'{"seq":4,"kind":"transition","user":"acme","machine":"cover","source":"normal","to":"breached","at":1772632800,"recorded_at":1772632800,"cause":"rating.set e12","events":["e12"],"clause":"3.2","figures":{"value_at_risk":"80000.00","credit_allowance":"75000.00","credit_limit":"75000.00","indebtedness_ratio":"106.67","ratio_limit":"100.00","unpaid":"80000.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"25000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','361cd1f64a4aa37f554c13213886133992f082d388b42b6dff1aa09e06500ef2');
INSERT INTO "gridcover_log" VALUES(1,5,'acme',1773100799,NULL,'{"seq":5,"kind":"transition","user":"acme","machine":"cover","source":"breached","to":"cover_default","at":1773100799,"recorded_at":1773100799,"cause":"deadline cure_period","events":[],"clause":"3.3","figures":{"value_at_risk":"80000.00","credit_allowance":"75000.00","credit_limit":"75000.00","indebtedness_ratio":"106.67","ratio_limit":"100.00","unpaid":"80000.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"25000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','fdfb8f8989ed3724ad0c50b39f136630514666cbfb722bd4c84264faf4468394');
INSERT INTO "gridcover_log" VALUES(1,6,'acme',1773651600,NULL,'{"seq":6,"kind":"transition","user":"acme","machine":"cover","source":"cover_default","to":"mpas_suspended","at":1773651600,"recorded_at":1773651600,"cause":"notice mpas_suspension","events":[],"clause":"3.5","figures":{"value_at_risk":"80000.00","credit_allowance":"75000.00","credit_limit":"75000.00","indebtedness_ratio":"106.67","ratio_limit":"80.00","unpaid":"80000.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"25000.00","payables":"0.00","interest":"48.29","fees":"100.00","charges_owed":"148.29","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','839369dd6d73b7b345a42bf931c06ff3835791cbeb2c4157b2e825e0bf96dc0f');
CREATE TABLE gridcover_outbox (
	book INTEGER NOT NULL, 
	notice TEXT NOT NULL, 
	recipient TEXT NOT NULL, 
	seq BIGINT NOT NULL, 
	owner TEXT NOT NULL, 
	state TEXT NOT NULL, 
	attempts INTEGER NOT NULL, 
	next_at BIGINT NOT NULL, 
	channels_done TEXT NOT NULL, 
	error TEXT, 
	delivered_at BIGINT, 
	PRIMARY KEY (book, notice, recipient)
);
CREATE TABLE gridcover_sessions (
	hash TEXT NOT NULL, 
	token TEXT NOT NULL, 
	purpose TEXT NOT NULL, 
	expires_at BIGINT NOT NULL, 
	PRIMARY KEY (hash)
);
CREATE TABLE gridcover_snapshots (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	state BLOB NOT NULL, 
	PRIMARY KEY (book, owner, at)
);
CREATE TABLE gridcover_tokens (
	hash TEXT NOT NULL, 
	name TEXT NOT NULL, 
	books TEXT NOT NULL, 
	writable SMALLINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	revoked_at BIGINT, 
	PRIMARY KEY (hash)
);
CREATE UNIQUE INDEX gridcover_journal_id ON gridcover_journal (book, id);
CREATE INDEX gridcover_journal_owner ON gridcover_journal (book, period, owner, at);
CREATE INDEX gridcover_journal_shared ON gridcover_journal (book, seq) WHERE shared = 1;
CREATE INDEX gridcover_journal_notices ON gridcover_journal (book, seq) WHERE type = 'notice.issued';
CREATE INDEX gridcover_log_owner ON gridcover_log (book, owner, at);
CREATE INDEX gridcover_log_retracts ON gridcover_log (book, retracts) WHERE retracts IS NOT NULL;
CREATE INDEX gridcover_accounts_wake ON gridcover_accounts (book, wake_at);
CREATE INDEX gridcover_outbox_state ON gridcover_outbox (book, state, seq);
CREATE UNIQUE INDEX gridcover_tokens_name ON gridcover_tokens (name) WHERE revoked_at IS NULL;
COMMIT;
